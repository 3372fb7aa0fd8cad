package openapi

import (
	"strings"

	"github.com/gatespec/gatespec/internal/aws"
)

// detectTarget weighs the keys that only one kind of API knows. REST wins a
// tie, and a single stray key does not outvote the rest of the file.
func (a *API) detectTarget() Target {
	if a.Dialect() == Swagger2 {
		return REST
	}
	signs := map[string]int{}
	sign := func(name string, seen bool, weight int) {
		if seen {
			signs[name] = weight
		}
	}
	for _, key := range []string{
		aws.RequestValidators, aws.GatewayResponses, aws.BinaryMediaTypes, aws.APIKeySource, aws.Policy,
		aws.MinimumCompressionSize, aws.Documentation, aws.SecurityPolicy,
	} {
		sign(key, a.Root.Get(key) != nil, -2)
	}
	sign(aws.CORS, a.Root.Get(aws.CORS) != nil, 1)
	sign(aws.ImportExportVersion, a.Root.Get(aws.ImportExportVersion) != nil, 2)
	sign(aws.Integrations, a.Root.Get("components", aws.Integrations) != nil, 1)
	for _, scheme := range a.SecuritySchemes() {
		if authorizer := scheme.Authorizer; authorizer != nil {
			sign("REST authorizer", authorizer.Type == "token" || authorizer.Type == "cognito_user_pools" ||
				strings.HasPrefix(authorizer.Node.Get("identitySource").Text(), "method."), -3)
			sign("HTTP authorizer", strings.HasPrefix(authorizer.Node.Get("identitySource").Text(), "$"), 3)
		}
	}
	for _, entry := range a.entries(a.Root.Get("paths")) {
		sign("default route", aws.IsDefaultRoute(entry.Key()), 4)
		for _, operation := range a.entries(entry) {
			for _, integration := range a.values(operation.Get(aws.Integration)) {
				weighIntegration(integration, sign)
			}
		}
	}
	total := 0
	for _, weight := range signs {
		total += weight
	}
	if total > 0 {
		return HTTP
	}
	return REST
}

func weighIntegration(integration *Node, sign func(name string, seen bool, weight int)) {
	kind := strings.ToLower(integration.Get("type").Text())
	version := integration.Get("payloadFormatVersion")
	sign("non-proxy", kind == aws.TypeMock || kind == aws.TypeAWS || kind == aws.TypeHTTP, -4)
	sign("payload version", version != nil, 1)
	sign("payload 2.0", version.Text() == "2.0", 1)
	sign("no payload version", version == nil, -2)
	sign("subtype", integration.Get("integrationSubtype") != nil, 4)
	sign("passthrough", integration.Get("passthroughBehavior") != nil, -1)
	for _, mapping := range integration.Get("requestParameters").Entries() {
		sign("REST mapping", strings.HasPrefix(mapping.Key(), "integration.request."), -2)
		sign("HTTP mapping", strings.Contains(mapping.Key(), ":") && !strings.HasPrefix(mapping.Key(), "integration."), 3)
	}
}
