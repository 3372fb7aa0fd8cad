// Package sam knows what the SAM transform adds to a definition by itself.
package sam

import (
	"strings"

	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/tree"
	"github.com/gatespec/gatespec/openapi"
)

// The names in a security list that opt out of SAM's defaults.
const (
	NoAuthorizer = "NONE"
	NoAPIKey     = "api_key_false"
)

// IsOptOut reports whether a name in a security list asks for no credentials.
func IsOptOut(name string) bool { return name == NoAuthorizer || name == NoAPIKey }

// Event is an Api or HttpApi event of a function or state machine.
type Event struct {
	// Path and Method are empty if they are computed.
	Path, Method string
	// Owner is the resource that the event invokes.
	Owner      *tree.Node
	Properties *tree.Node
}

// Events lists the events that name api.
func Events(api *openapi.API) []Event {
	if !api.Resource.IsSAM() {
		return nil
	}
	var events []Event
	for _, owner := range api.Resource.Node.Parent().Entries() {
		for _, event := range owner.Get("Properties", "Events").Entries() {
			properties := event.Get("Properties")
			id := properties.Get("RestApiId")
			if id == nil {
				id = properties.Get("ApiId")
			}
			if id.Text() != api.Resource.LogicalID && id.Get("Ref").Text() != api.Resource.LogicalID {
				continue
			}
			path, method := properties.Get("Path"), strings.ToUpper(properties.Get("Method").Text())
			if path == nil {
				events = append(events, Event{"$default", aws.Any, owner, properties})
			} else {
				events = append(events, Event{path.Text(), method, owner, properties})
			}
		}
	}
	return events
}

// Serves reports whether the event may be the one for op.
func (e Event) Serves(op *openapi.Operation) bool {
	samePath := e.Path == "" || aws.ResourcePath(e.Path) == aws.ResourcePath(op.Item.Path) ||
		aws.IsDefaultRoute(e.Path) && aws.IsDefaultRoute(op.Item.Path)
	return samePath && (e.Method == "" || e.Method == op.Method)
}

// AddsIntegrations reports whether events add their routes to api's definition.
func AddsIntegrations(api *openapi.API) bool {
	if !api.Resource.IsSAM() {
		return false
	}
	merge := api.Resource.Property("MergeDefinitions")
	return api.Resource.Type == "AWS::Serverless::HttpApi" || merge != nil && !tree.IsFalse(merge)
}

// Auth returns one setting of the API's Auth property.
func Auth(api *openapi.API, keys ...string) *tree.Node {
	return api.Resource.Property(append([]string{"Auth"}, keys...)...)
}

// GuardsPreflights lists the Auth settings that must be false, and are not, for
// SAM to leave a REST API's OPTIONS operations open. Each node is the default
// that would be applied.
func GuardsPreflights(api *openapi.API) (settings []string, causes []*tree.Node) {
	if api.Resource == nil || api.Resource.Type != "AWS::Serverless::Api" {
		return nil, nil
	}
	for _, guard := range [][2]string{
		{"DefaultAuthorizer", "AddDefaultAuthorizerToCorsPreflight"},
		{"ApiKeyRequired", "AddApiKeyRequiredToCorsPreflight"},
	} {
		cause, setting := Auth(api, guard[0]), Auth(api, guard[1])
		if cause != nil && !tree.IsFalse(cause) && cause.Text() != NoAuthorizer && !tree.IsFalse(setting) && !tree.Dynamic(setting) {
			settings, causes = append(settings, guard[1]), append(causes, cause)
		}
	}
	return settings, causes
}

// Schemes lists the names of the schemes that SAM puts on op: its event's
// choice, else the API's defaults.
func Schemes(api *openapi.API, events []Event, op *openapi.Operation) []string {
	authorizer, key := Auth(api, "DefaultAuthorizer"), Auth(api, "ApiKeyRequired")
	for _, event := range events {
		if own := event.Properties.Get("Auth", "Authorizer"); own != nil && event.Serves(op) {
			authorizer = own
		}
		if own := event.Properties.Get("Auth", "ApiKeyRequired"); own != nil && event.Serves(op) {
			key = own
		}
	}
	for _, requirement := range op.Requirements() {
		switch requirement.Key() {
		case NoAuthorizer:
			authorizer = nil
		case NoAPIKey:
			key = nil
		}
	}
	var names []string
	if authorizer != nil && authorizer.Text() != NoAuthorizer {
		names = append(names, authorizer.Text())
	}
	if key != nil && !tree.IsFalse(key) {
		names = append(names, "api_key")
	}
	return names
}
