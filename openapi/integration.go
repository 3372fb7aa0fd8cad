package openapi

import (
	"github.com/gatespec/gatespec/internal/aws"
)

// Integration is an operation's x-amazon-apigateway-integration.
type Integration struct {
	Operation *Operation
	// Type is lower case, and empty if it is missing or computed.
	Type string
	Node *Node
}

// IsProxy reports whether the backend's answer goes to the client unmapped.
func (i *Integration) IsProxy() bool {
	return i.Type == aws.TypeAWSProxy || i.Type == aws.TypeHTTPProxy
}

// MapsResponses reports whether integration responses shape the answer. It is
// not the opposite of IsProxy, since the type may be unknown.
func (i *Integration) MapsResponses() bool {
	return i.Type == aws.TypeAWS || i.Type == aws.TypeHTTP || i.Type == aws.TypeMock
}

// RequestParameters lists the request mappings: each key is a target, each value its source.
func (i *Integration) RequestParameters() []*Node { return i.entries(i.Node, "requestParameters") }

// RequestTemplates lists the request's mapping templates, keyed by media type.
func (i *Integration) RequestTemplates() []*Node { return i.entries(i.Node, "requestTemplates") }

func (i *Integration) entries(holder *Node, key string) []*Node {
	return i.Operation.Item.API.entries(holder.Get(key))
}

// IntegrationResponse maps a backend's answer to a method response.
type IntegrationResponse struct {
	Integration *Integration
	// Selector is "default" or a Java regular expression.
	Selector string
	// Status is empty if it is missing or computed.
	Status string
	// Entry is the value under the selector, and Node the mapping it leads to.
	Entry, Node *Node
}

// Responses lists the integration responses in order.
func (i *Integration) Responses() []*IntegrationResponse {
	var responses []*IntegrationResponse
	for _, entry := range i.entries(i.Node, "responses") {
		for _, node := range i.Operation.Item.API.values(entry) {
			responses = append(responses, &IntegrationResponse{
				Integration: i, Selector: entry.Key(), Status: node.Get("statusCode").Text(), Entry: entry, Node: node,
			})
		}
	}
	return responses
}

// Parameters lists the response's header mappings.
func (r *IntegrationResponse) Parameters() []*Node {
	return r.Integration.entries(r.Node, "responseParameters")
}

// Templates lists the response's mapping templates, keyed by media type.
func (r *IntegrationResponse) Templates() []*Node {
	return r.Integration.entries(r.Node, "responseTemplates")
}
