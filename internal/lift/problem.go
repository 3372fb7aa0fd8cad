package lift

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gatespec/gatespec/internal/suggest"
	"github.com/gatespec/gatespec/internal/tree"
)

// Kind is a kind of problem.
type Kind int

// The kinds.
const (
	BadProperty Kind = iota
	BadLink
	Duplicate
	OpenRoute
	BadRouteKey
	BadSelection
	BadMapping
)

// Problem is a mistake that shows only in the resources, and not in the definition made of them.
type Problem struct {
	Kind          Kind
	At            *tree.Node
	Message, Help string
	// Unsure says that the stack may deploy all the same.
	Unsure bool
	// InKey says that the fault is in the key, and not in the value.
	InKey bool
}

func (a *API) problem(kind Kind, at *tree.Node, help, format string, args ...any) *Problem {
	a.Problems = append(a.Problems, Problem{Kind: kind, At: at, Message: fmt.Sprintf(format, args...), Help: help})
	return &a.Problems[len(a.Problems)-1]
}

// known lists the properties of each type that is lifted. A required one ends in "!".
var known = map[string]string{
	RestAPI: "ApiKeySourceType BinaryMediaTypes Body BodyS3Location CloneFrom Description DisableExecuteApiEndpoint EndpointAccessMode " +
		"EndpointConfiguration FailOnWarnings MinimumCompressionSize Mode Name Parameters Policy SecurityPolicy Tags",
	restPrefix + "Resource": "ParentId! PathPart! RestApiId!",
	restPrefix + "Method": "ApiKeyRequired AuthorizationScopes AuthorizationType AuthorizerId HttpMethod! Integration MethodResponses OperationName " +
		"RequestModels RequestParameters RequestValidatorId ResourceId! RestApiId!",
	restPrefix + "Model":            "ContentType Description Name RestApiId! Schema",
	restPrefix + "RequestValidator": "Name RestApiId! ValidateRequestBody ValidateRequestParameters",
	restPrefix + "GatewayResponse":  "ResponseParameters ResponseTemplates ResponseType! RestApiId! StatusCode",
	restPrefix + "Authorizer": "AuthType AuthorizerCredentials AuthorizerResultTtlInSeconds AuthorizerUri IdentitySource " +
		"IdentityValidationExpression Name ProviderARNs RestApiId! Type!",
	V2API: "ApiKeySelectionExpression BasePath Body BodyS3Location CorsConfiguration CredentialsArn Description DisableExecuteApiEndpoint " +
		"DisableSchemaValidation FailOnWarnings IpAddressType Name ProtocolType RouteKey RouteSelectionExpression Tags Target Version",
	v2Prefix + "Route": "ApiId! ApiKeyRequired AuthorizationScopes AuthorizationType AuthorizerId ModelSelectionExpression OperationName " +
		"RequestModels RequestParameters RouteKey! RouteResponseSelectionExpression Target",
	v2Prefix + "Integration": "ApiId! ConnectionId ConnectionType ContentHandlingStrategy CredentialsArn Description IntegrationMethod " +
		"IntegrationSubtype IntegrationType! IntegrationUri PassthroughBehavior PayloadFormatVersion RequestParameters RequestTemplates " +
		"ResponseParameters TemplateSelectionExpression TimeoutInMillis TlsConfig",
	v2Prefix + "Authorizer": "ApiId! AuthorizerCredentialsArn AuthorizerPayloadFormatVersion AuthorizerResultTtlInSeconds AuthorizerType! " +
		"AuthorizerUri EnableSimpleResponses IdentitySource IdentityValidationExpression JwtConfiguration Name",
}

func (a *API) checkProperties() {
	for _, part := range a.parts {
		if names := known[typeOf(part)]; names != "" {
			a.checkKeys(cmp.Or(part.Get("Properties"), part), kindOf(part), strings.Fields(names))
		}
	}
	if resource := a.template.Get(a.ID); resource == nil {
		link := a.Node.Get("Properties", "RestApiId")
		a.follow(cmp.Or(link, a.Node.Get("Properties", "ApiId")), "")
	}
}

// checkKeys reports keys that are unknown, and required ones that are missing.
func (a *API) checkKeys(n *tree.Node, what string, names []string) {
	if tree.IsIntrinsic(n) || n.Get("Fn::Transform") != nil {
		return
	}
	allowed := make([]string, len(names))
	for i, name := range names {
		allowed[i] = strings.TrimSuffix(name, "!")
	}
	var meant []string
	for _, entry := range n.Entries() {
		if slices.Contains(allowed, entry.Key()) || n.Parent() == a.template {
			continue
		}
		closest, help := suggest.Closest(entry.Key(), allowed), "delete it, or check its indentation"
		if meant = append(meant, closest); closest != "" {
			help = "did you mean " + closest + "?"
		}
		// AWS adds properties, so only a near miss is sure to be wrong.
		p := a.problem(BadProperty, entry, help, "%s has no property %s", what, entry.Key())
		p.InKey, p.Unsure = true, closest == ""
	}
	for i, name := range allowed {
		if name != names[i] && n.Get(name) == nil && !slices.Contains(meant, name) {
			a.problem(BadProperty, n, "add it", "%s needs the property %s", what, name)
		}
	}
}

// follow returns the part of this API that link refers to, or nil. It reports
// a link that cannot work; one that leads out of the template is no mistake.
func (a *API) follow(link *tree.Node, kind string) *tree.Node {
	return a.followName(link, nameOf(link), kind)
}

func (a *API) followName(link *tree.Node, id, kind string) *tree.Node {
	target, top := a.template.Get(id), a.template.Parent()
	isReference := strings.Contains(tree.Outline(link), "${"+id)
	switch {
	case link == nil:
	case target != nil && !isReference && link.Kind() == tree.String:
		a.problem(BadLink, link, "refer to it with Ref", "%s is plain text here, and not the ID of the resource", id)
		if kindOf(target) == kind {
			return target
		}
	case !isReference:
	case kindOf(target) == kind && slices.Contains(a.parts, target):
		return target
	case kindOf(target) == kind && kind != "":
		a.problem(BadLink, link, "name one of "+a.ID, "%s belongs to another API", id).Unsure = a.own == nil
	case target != nil && kindOf(target) != typeOf(target):
		a.problem(BadLink, link, "name a resource of type "+kind, "%s is of type %s, and %s needs a %s", id, kindOf(target), link.Key(), kind)
	case target == nil && top.Get("Parameters", id) == nil && link.Kind() == tree.Map:
		// A transform, or another part of a merged template, may supply the name.
		if meant := suggest.Closest(id, tree.Keys(a.template)); meant != "" && !strings.HasPrefix(id, "Serverless") && top.Parent() == nil {
			a.problem(BadLink, link, "did you mean "+meant+"?", "the template has no resource or parameter %s", id).Unsure = top.Get("Transform") != nil
		} else if top.Get("Transform") == nil && top.Parent() == nil && !strings.Contains(id, ":") {
			a.problem(BadLink, link, "define it, or correct the name", "the template has no resource or parameter %s", id).Unsure = true
		}
	}
	return nil
}
