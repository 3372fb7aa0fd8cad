package lift

import (
	"cmp"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/tree"
)

// Each table maps a resource's property to the key that a definition has for it.
var (
	apiKeys = map[string]string{
		"ApiKeySourceType": aws.APIKeySource, "MinimumCompressionSize": aws.MinimumCompressionSize,
		"SecurityPolicy": aws.SecurityPolicy, "EndpointAccessMode": aws.EndpointAccessMode,
	}
	integrationKeys = map[string]string{
		"Type": "type", "IntegrationHttpMethod": "httpMethod", "Uri": "uri", "Credentials": "credentials", "PassthroughBehavior": "passthroughBehavior",
		"RequestParameters": "requestParameters", "RequestTemplates": "requestTemplates", "ContentHandling": "contentHandling",
		"TimeoutInMillis": "timeoutInMillis", "ConnectionType": "connectionType", "ConnectionId": "connectionId", "CacheNamespace": "cacheNamespace",
		"CacheKeyParameters": "cacheKeyParameters", "ResponseTransferMode": "responseTransferMode", "IntegrationTarget": "integrationTarget",
	}
	responseKeys = map[string]string{
		"StatusCode": "statusCode", "ResponseParameters": "responseParameters", "ResponseTemplates": "responseTemplates", "ContentHandling": "contentHandling",
	}
	validatorKeys = map[string]string{"ValidateRequestBody": "validateRequestBody", "ValidateRequestParameters": "validateRequestParameters"}
)

func (a *API) buildREST() {
	a.addModels()
	for _, method := range a.Parts("Method") {
		a.addMethod(method)
	}
	a.checkResources()
	for _, resource := range a.Parts("RequestValidator") {
		validator := copyKeys(mapOf(resource), resource.Get("Properties"), validatorKeys)
		retype(validator, asValue, tree.Keys(validator)...)
		tree.Set(tree.Ensure(a.Root, aws.RequestValidators), a.nameFor(resource), validator)
	}
	for _, resource := range a.Parts("GatewayResponse") {
		properties := resource.Get("Properties")
		response := copyKeys(mapOf(cmp.Or(properties.Get("ResponseType"), resource)), properties, responseKeys)
		retype(response, asText, "statusCode")
		if kind := properties.Get("ResponseType"); kind.Kind() != tree.String {
			a.lose(resource, "%s is left out: its ResponseType is not known", resource.Key())
		} else if condition := resource.Get("Condition"); condition != nil {
			tree.Set(tree.Ensure(a.Root, aws.GatewayResponses), kind.Text(), choose(condition, response, a.Root.Get(aws.GatewayResponses, kind.Text())))
		} else {
			tree.Set(tree.Ensure(a.Root, aws.GatewayResponses), kind.Text(), response)
		}
	}
	for _, resource := range a.Parts("Authorizer") {
		a.addAuthorizer(resource)
	}
	a.addSettings()
}

func (a *API) addSettings() {
	copyKeys(a.Root, a.own, apiKeys)
	retype(a.Root, asValue, aws.MinimumCompressionSize)
	if listed := a.own.Get("BinaryMediaTypes"); listed != nil {
		for _, item := range tree.Set(a.Root, aws.BinaryMediaTypes, listed).Items() {
			if strings.Contains(item.Text(), "~1") {
				tree.Replace(item, tree.WithText(item, strings.ReplaceAll(item.Text(), "~1", "/")))
			}
		}
	}
	if policy := a.own.Get("Policy"); policy != nil && (policy.Kind() != tree.String || policy.Text() != "") {
		tree.Set(a.Root, aws.Policy, cmp.Or(asJSON(policy), policy))
	}
	if off := a.own.Get("DisableExecuteApiEndpoint"); off != nil {
		a.Notes = append(a.Notes, Note{At: off, Message: "DisableExecuteApiEndpoint stays a property of " + a.ID})
	}
}

// nameFor returns the Name of a validator or authorizer if no other has it, else its logical ID.
func (a *API) nameFor(resource *tree.Node) string {
	name := resource.Get("Properties", "Name")
	shared := slices.ContainsFunc(a.Parts(kindOf(resource)), func(other *tree.Node) bool {
		return other != resource && (other.Get("Properties", "Name").Text() == name.Text() || other.Key() == name.Text())
	})
	if shared || !aws.IsModelName(strings.NewReplacer("-", "", "_", "").Replace(name.Text())) {
		return resource.Key()
	}
	return name.Text()
}

func (a *API) addMethod(resource *tree.Node) {
	properties := resource.Get("Properties")
	where := a.placeOf(properties.Get("ResourceId"))
	method := a.methodOf(resource, properties.Get("HttpMethod"), properties.Get("HttpMethod").Text())
	if method == "" {
		return
	}
	source := properties.Get("Integration")
	operation := mapOf(resource,
		tree.KV("operationId", properties.Get("OperationName")),
		tree.KV("parameters", pathParameters(a.parameters(properties.Get("RequestParameters")), where.path, source)),
		tree.KV("requestBody", a.requestBody(properties.Get("RequestModels"))),
		tree.KV("responses", a.methodResponses(properties)),
		tree.KV("security", a.security(properties)),
		tree.KV(aws.RequestValidator, each(properties.Get("RequestValidatorId"), a.validatorName)),
		tree.KV(aws.Integration, each(source, a.integration)),
	)
	a.addOperation(resource, where, method, operation)
}

func (a *API) validatorName(link *tree.Node) *tree.Node {
	if resource := a.follow(link, "RequestValidator"); resource != nil {
		return tree.Blame(tree.Str(a.nameFor(resource)), link)
	}
	a.lose(link, "the request validator %s is not in this template, so it is left out", nameOf(link))
	return nil
}

func (a *API) parameters(declared *tree.Node) *tree.Node {
	list := tree.PlaceLike(tree.NewList(), declared)
	if tree.IsIntrinsic(declared) {
		a.lose(declared, "RequestParameters is computed; at most its first value is taken")
		declared = cmp.Or(tree.Branches(declared)...)
	}
	for _, entry := range declared.Entries() {
		e, fits := aws.RequestSource.Parse(entry.Key())
		if !fits || e.Part.Location() == "" {
			a.problem(BadMapping, entry, "write method.request.path|querystring|header.NAME: true or false", "%q is not a parameter of a method", entry.Key()).InKey = true
			continue
		}
		tree.Append(list, tree.PlaceLike(parameter(e.Name, e.Part, tree.IsTrue(asValue(entry))), entry))
	}
	return list
}

func (a *API) requestBody(models *tree.Node) *tree.Node {
	if content := a.content(models); content != nil {
		return mapOf(models, tree.KV("content", content))
	}
	return nil
}

func (a *API) methodResponses(method *tree.Node) *tree.Node {
	declared := method.Get("MethodResponses")
	responses := mapOf(cmp.Or(declared, method.Parent()))
	for _, item := range a.itemsOf(declared) {
		for _, source := range tree.Branches(item) {
			a.checkKeys(source, "a method response", []string{"StatusCode!", "ResponseModels", "ResponseParameters"})
			status := source.Get("StatusCode")
			if !tree.IsScalar(status) {
				continue
			}
			code, _ := strconv.Atoi(status.Text())
			tree.Set(responses, status.Text(), mapOf(status,
				tree.KV("description", tree.Str(cmp.Or(http.StatusText(code), status.Text()))),
				tree.KV("headers", a.responseHeaders(source.Get("ResponseParameters"))), tree.KV("content", a.content(source.Get("ResponseModels"))),
			))
		}
	}
	if len(responses.Entries()) > 0 {
		return responses
	}
	// OpenAPI demands one. For a proxy it means nothing; otherwise it would hide a mistake.
	if integration := cmp.Or(tree.Branches(method.Get("Integration"))...); strings.HasSuffix(strings.ToUpper(integration.Get("Type").Text()), "_PROXY") {
		return anyResponse()
	}
	return nil
}

func anyResponse() *tree.Node {
	return tree.NewMap(tree.KV("default", tree.NewMap(tree.KV("description", tree.Str("The backend's answer")))))
}

func (a *API) responseHeaders(declared *tree.Node) *tree.Node {
	headers := mapOf(declared)
	for _, branch := range tree.Branches(declared) {
		for _, entry := range branch.Entries() {
			if e, fits := aws.ResponseTarget.Parse(entry.Key()); fits {
				tree.Set(headers, e.Name, mapOf(entry, tree.KV("schema", tree.NewMap(tree.KV("type", tree.Str("string"))))))
			} else if !tree.IsIntrinsic(branch) {
				a.problem(BadMapping, entry, "write method.response.header.NAME: true or false", "%q is not a header of a method response", entry.Key()).InKey = true
			}
		}
	}
	if len(headers.Entries()) == 0 {
		return nil
	}
	return headers
}

func (a *API) integration(source *tree.Node) *tree.Node {
	if tree.IsIntrinsic(source) {
		return source
	}
	a.checkKeys(source, "Integration", append(slices.Sorted(maps.Keys(integrationKeys)), "IntegrationResponses"))
	integration := copyKeys(mapOf(source), source, integrationKeys)
	retype(integration, inLowerCase, "type", "passthroughBehavior")
	retype(integration, asValue, "timeoutInMillis")
	responses := mapOf(source.Get("IntegrationResponses"))
	for _, item := range a.itemsOf(source.Get("IntegrationResponses")) {
		first := cmp.Or(tree.Branches(item)...)
		pattern := first.Get("SelectionPattern")
		selector := cmp.Or(tree.Outline(pattern), "default")
		if responses.Get(selector) != nil {
			what := "the SelectionPattern " + selector
			if selector == "default" {
				what = "no SelectionPattern"
			}
			a.problem(Duplicate, cmp.Or(pattern, item), "give each but the default a SelectionPattern of its own", "an earlier response also has %s, so only one is ever used", what).Unsure = true
			a.lose(item, "this integration response is left out: an earlier one also has %s", what)
		} else if first != nil {
			tree.Set(responses, selector, tree.PlaceLike(each(item, a.integrationResponse), cmp.Or(pattern, item)))
		}
	}
	if len(responses.Entries()) > 0 {
		tree.Set(integration, "responses", responses)
	}
	return integration
}

func (a *API) integrationResponse(source *tree.Node) *tree.Node {
	a.checkKeys(source, "an integration response", append(slices.Sorted(maps.Keys(responseKeys)), "SelectionPattern"))
	response := copyKeys(mapOf(source), source, responseKeys)
	retype(response, asText, "statusCode")
	return response
}
