package gateway

import (
	"slices"

	"github.com/gatespec/gatespec/internal/aws"
)

func (x *exchange) checkKey() *failure {
	if !x.keyFromAuthorizer {
		x.apiKey = x.header.Get(aws.APIKeyHeader)
	}
	switch {
	case !x.route.needsKey, x.keyFromAuthorizer && x.standIns != nil:
		return nil
	case x.apiKey == "" && x.keyFromAuthorizer:
		return fail(badKey, "%s needs an API key, and no authorizer gave a usageIdentifierKey", x.Route)
	case x.apiKey == "":
		return fail(badKey, "%s needs an API key in %s", x.Route, aws.APIKeyHeader)
	case !slices.Contains(x.APIKeys, x.apiKey):
		return fail(badKey, "the API key is not one of those given with --api-key")
	}
	x.note("API key", "accepted")
	return nil
}
