package aws_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gatespec/gatespec/internal/aws"
)

// FuzzGrammars checks that whatever a grammar takes can be written back as it was.
func FuzzGrammars(f *testing.F) {
	for _, text := range []string{
		"method.request.header.X-Id", "integration.response.body.a[0].b", "method.request.body[1]", "'text'", "stageVariables.a", "route.request.querystring.q",
		"append:header.X-Id", "overwrite:path", "$request.body.a", "a${context.requestId}b${response.header.c}", "/a/{b}/{c+}/${d}",
		"arn:aws:apigateway:${AWS::Region}:lambda:path/2015-03-31/functions/${F.Arn}/invocations",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, g := range []aws.Grammar{
			aws.RequestTarget, aws.RequestSource, aws.ResponseTarget, aws.ResponseSource, aws.GatewayTarget, aws.GatewaySource,
			aws.RouteSource, aws.RouteTarget, aws.IdentitySource,
		} {
			if e, fits := g.Parse(text); fits {
				written := string(e.Part) + "." + e.Name
				require.Contains(t, []string{"'" + e.Name + "'", written, g.Prefix + written, g.Prefix + "body" + e.Name}, text)
			}
		}
		for _, response := range []bool{false, true} {
			if target, fits := aws.ParseHTTPTarget(text, response); fits {
				require.Contains(t, []string{target.Action + ":" + string(target.Part), target.Action + ":" + string(target.Part) + "." + target.Name}, text)
			}
			parts, _ := aws.ParseHTTPValue(text, response)
			for _, part := range parts {
				require.Contains(t, text, part.Name)
			}
		}
		if arn, fits := aws.ParseARN(text); fits {
			require.Equal(t, text, strings.Join([]string{"arn", arn.Partition, arn.Service, arn.Region, arn.Account, arn.Resource}, ":"))
			arn.Function()
		}
		for _, name := range aws.Variables(text) {
			require.Contains(t, text, "{"+name)
		}
	})
}
