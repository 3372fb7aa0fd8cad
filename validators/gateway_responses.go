package validators

import (
	"maps"
	"slices"

	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/suggest"
	"github.com/gatespec/gatespec/internal/tree"
)

var gatewayResponseRules = []*Rule{gatewayResponseType, statusCode}

var (
	gatewayResponseType = &Rule{
		Name: "gateway-response-type", Severity: Error, Evidence: documented + " " + recorded,
		Summary: "A gateway response is keyed by something other than one of the 21 types, which API Gateway refuses.",
		example: example{inRoot, `
 x-amazon-apigateway-gateway-responses:
-  UNAUTHORISED:
+  UNAUTHORIZED:
     statusCode: '401'`},
	}
	statusCode = &Rule{
		Name: "status-code", Severity: Error, Evidence: recorded,
		Summary: "The statusCode of an integration response or gateway response is missing, or is not one code from 100 to 599.",
		example: example{inRoot, `
 x-amazon-apigateway-gateway-responses:
   THROTTLED:
-    statusCode: 5XX
+    statusCode: '503'`},
	}
)

func checkGatewayResponses(c *checker) {
	if !c.rest {
		return
	}
	for _, response := range c.api.GatewayResponses() {
		if _, exists := aws.GatewayResponseStatus[response.Type]; !exists && !tree.HasPlaceholder(response.Type) {
			c.atKey(gatewayResponseType, response.Node, "there is no gateway response type %q", response.Type).
				help("%s", suggest.Help(response.Type, slices.Sorted(maps.Keys(aws.GatewayResponseStatus))))
		}
		c.checkStatusCode(response.Node.Get("statusCode"))
	}
}

func (c *checker) checkStatusCode(n *tree.Node) {
	if status, known := c.known(n); known && !aws.IsStatus(status) {
		c.faulty[n] = true
		c.at(statusCode, n, "statusCode %q is not one status from 100 to 599", status).help("write one code, such as 500")
	}
}
