package validators

import (
	"slices"
	"strings"

	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/suggest"
	"github.com/gatespec/gatespec/openapi"
)

var integrationRules = []*Rule{integrationType, integrationMethod, missingURI}

var (
	integrationType = &Rule{
		Name: "integration-type", Severity: Error, Evidence: documented + " " + reported,
		Summary: "An integration has no type, an unknown one, or on an HTTP API one that is no proxy. The method is left without a backend.",
		example: example{inIntegration, `
-type: https_proxy
+type: http_proxy
 httpMethod: GET
 uri: https://backend.example.com/orders`},
	}
	integrationMethod = &Rule{
		Name: "integration-method", Severity: Error, Evidence: recorded,
		Summary: "Every integration but a mock needs the httpMethod to call its backend with. Import fails without a valid one.",
		example: example{inIntegration, `
 type: http_proxy
+httpMethod: GET
 uri: https://backend.example.com/orders`},
	}
	missingURI = &Rule{
		Name: "missing-uri", Severity: Error, Evidence: documented,
		Summary: "Every integration but a mock, or one with an integrationSubtype, needs a uri.",
		example: example{inIntegration, `
 type: http_proxy
 httpMethod: GET
+uri: https://backend.example.com/orders`},
	}
)

func checkIntegrations(c *checker) {
	for _, op := range c.operations {
		for _, integration := range op.Integrations {
			if c.checkType(integration) && integration.Type != aws.TypeMock {
				c.checkBackend(integration)
			}
		}
	}
}

// checkType reports whether the integration's type is known and fit for the API.
func (c *checker) checkType(integration *openapi.Integration) bool {
	node := integration.Node
	types := aws.IntegrationTypes
	if !c.rest {
		types = []string{aws.TypeAWSProxy, aws.TypeHTTPProxy}
	}
	switch name, known := c.known(node.Get("type")); {
	case absent(node, "type"):
		c.lacks(integrationType, node, "type", "the integration has no type").help("add type: %s", suggest.Or(types))
	case !known:
	case slices.Contains(types, integration.Type):
		return true
	case slices.Contains(aws.IntegrationTypes, integration.Type):
		c.at(integrationType, node.Get("type"), "an HTTP API has no %s integrations, so the route gets no backend", integration.Type).
			help("use aws_proxy or http_proxy, or a REST API")
	default:
		help := suggest.Help(name, types)
		if strings.Contains(integration.Type, "lambda") {
			help = "write aws_proxy for a Lambda proxy, or aws to use mapping templates"
		}
		c.at(integrationType, node.Get("type"), "there is no integration type %q", name).help("%s", help)
	}
	c.faulty[node] = true
	return false
}

func (c *checker) checkBackend(integration *openapi.Integration) {
	node := integration.Node
	if absent(node, "uri") && (c.rest || absent(node, "integrationSubtype")) {
		c.lacks(missingURI, node, "uri", "the integration has no uri").help("add the backend's URL or ARN")
	}
	method, known := c.known(node.Get("httpMethod"))
	switch {
	case absent(node, "httpMethod") && (c.rest || integration.Type == aws.TypeHTTPProxy):
		c.lacks(integrationMethod, node, "httpMethod", "the integration has no httpMethod").help("add the method to call the backend with; Lambda needs POST")
	case known && !strings.EqualFold(method, aws.Any) && !slices.Contains(aws.Verbs, strings.ToUpper(method)):
		c.at(integrationMethod, node.Get("httpMethod"), "there is no method %q", method).help("%s", suggest.Help(method, append(slices.Clone(aws.Verbs), aws.Any)))
	}
}
