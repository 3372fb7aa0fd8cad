package transform_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gatespec/gatespec/cors"
	"github.com/gatespec/gatespec/internal/golden"
	"github.com/gatespec/gatespec/internal/tree"
	"github.com/gatespec/gatespec/openapi"
	"github.com/gatespec/gatespec/transform"
	"github.com/gatespec/gatespec/validators"
)

func pick(t *rapid.T, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }

func corsFlag(t *rapid.T, indent string) string {
	value := pick(t, "", "", "true", "false", "https://a.example.com", "[https://a.example.com, 'https://*.b.example.com']",
		"{origins: [https://c.example.com], credentials: true, maxAge: 0, exposeHeaders: [ETag]}")
	if value == "" {
		return ""
	}
	return indent + "cors: " + value + "\n"
}

// definition draws a sound definition in one of many layouts.
func definition(t *rapid.T) string {
	var text strings.Builder
	text.WriteString(pick(t, "openapi: 3.0.1", "swagger: '2.0'") + "\ninfo: {title: T, version: '1.0'}  # note\n")
	shared, section := "#/components/responses/Shared", "components:\n  responses:\n    Shared:\n      description: 'no'"
	if strings.HasPrefix(text.String(), "swagger") {
		shared, section = "#/responses/Shared", "responses:\n  Shared:\n    description: 'no'"
	}
	text.WriteString(corsFlag(t, "") + "x-big: 12345678901234567890123\npaths:\n")
	for i := range rapid.IntRange(1, 3).Draw(t, "paths") {
		fmt.Fprintf(&text, "  /p%d%s:\n%s", i, pick(t, "", "/{id}", "/{rest+}"), corsFlag(t, "    "))
		for _, method := range strings.Fields(pick(t, "get", "get put", "delete x-amazon-apigateway-any-method")) {
			fmt.Fprintf(&text, "    %s:\n%s      responses:\n        %s\n", method, corsFlag(t, "      "),
				pick(t, "200:\n          description: OK", "'200': {description: OK}", "\"200\":\n          $ref: '"+shared+"'"))
			text.WriteString("      # the backend\n      x-amazon-apigateway-integration:\n        httpMethod: GET\n        uri: !Sub https://${Host}/x\n" + pick(t,
				"        type: http_proxy\n",
				"        type: http\n        responses:\n          default:\n            statusCode: 200\n",
				"        type: HTTP\n        responses:\n          default:\n            statusCode: '200'\n            responseTemplates:\n              application/json: |\n                {\"a\": 1} \n\n"))
		}
	}
	text.WriteString(section + pick(t, "", "\n"))
	return strings.ReplaceAll(text.String(), "\n", pick(t, "\n", "\r\n"))
}

func TestExpandingIsIdempotent(t *testing.T) {
	golden.Property(t, func(t *rapid.T) {
		var options transform.Options
		source := definition(t)
		if !strings.Contains(source, " cors:") { // a nearer flag is gone after the first run
			options.CORS = cors.Options{Origins: []string{"https://a.example.com", "https://z.example.com"}}
		}
		once := expand(t, "api.yaml", source, options)
		require.Equal(t, once, expand(t, "api.yaml", once, options))
	})
}

func TestExpandingLosesNothing(t *testing.T) {
	golden.Property(t, func(t *rapid.T) {
		source := definition(t)
		text := expand(t, "api.yaml", source, transform.Options{})
		before, after := parse(t, "api.yaml", source).APIs()[0], parse(t, "api.yaml", text)
		var compare func(old, now *openapi.Node)
		compare = func(old, now *openapi.Node) {
			old, now = before.Resolve(old), after.APIs()[0].Resolve(now)
			require.Equal(t, old.Kind(), now.Kind(), old.Pointer())
			require.True(t, strings.HasSuffix(now.Text(), old.Text()), old.Pointer())
			for _, entry := range old.Entries() {
				if entry.Key() != "cors" {
					compare(entry, now.Get(entry.Key()))
				}
			}
		}
		compare(before.Root, after.Root())
		require.Equal(t, strings.Count(source, "# "), strings.Count(text, "# "))
		for _, finding := range validators.Check(after) {
			require.NotEqual(t, validators.Error, finding.Severity, finding.Message)
		}
	})
}

func TestYAMLAndJSONExpandAlike(t *testing.T) {
	golden.Property(t, func(t *rapid.T) {
		source := definition(t)
		fromYAML := expand(t, "api.yaml", source, transform.Options{})
		fromJSON := expand(t, "api.json", write(t, parse(t, "api.yaml", source), openapi.JSON), transform.Options{})
		require.Equal(t, tree.CompactJSON(parse(t, "api.yaml", fromYAML).Root()), tree.CompactJSON(parse(t, "api.json", fromJSON).Root()))
	})
}
