package transform_test

import (
	"fmt"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gatespec/gatespec/internal/tree"
	"github.com/gatespec/gatespec/openapi"
	"github.com/gatespec/gatespec/transform"
)

func convert(t *testing.T, text string, to openapi.Dialect) (*openapi.API, string, []openapi.Notice) {
	doc := parse(t, "api.yaml", spell(text))
	notices, err := transform.Convert(doc.APIs()[0], to)
	require.NoError(t, err)
	text = write(t, doc, "")
	return parse(t, "api.yaml", text).APIs()[0], text, notices
}

func TestConvertsThereAndBack(t *testing.T) {
	const source = head2 + `host: api.example.com
basePath: /v1
schemes: [https]
x-amazon-apigateway-endpoint-configuration: {disableExecuteApiEndpoint: true}
paths:
  /a:
    # kept
    x-amazon-apigateway-any-method:
      consumes: [application/xml]
      produces: [text/csv]
      security: [{users: [read]}]
      parameters:
        - {name: ids, in: query, type: array, items: {type: integer, maximum: 9007199254740993}, collectionFormat: pipes}
        - {name: body, in: body, required: true, schema: {$ref: '#/definitions/A'}}
      responses:
        '200': {description: OK, schema: {$ref: '#/definitions/A'}, headers: {ETag: {type: string}}, examples: {text/csv: a}}
      INTEGRATION: {type: aws_proxy, httpMethod: POST, uri: !Sub '${F}'}
definitions: {A: {type: string, x-nullable: true}}
securityDefinitions:
  users: {type: oauth2, flow: application, tokenUrl: !Ref Url, scopes: {read: R}, x-amazon-apigateway-authtype: oauth2}
`
	api, text, notices := convert(t, source, openapi.OpenAPI3)
	assert.Empty(t, notices)
	assert.Contains(t, text, "# kept")
	const op = "/paths/~1a/x-amazon-apigateway-any-method"
	requireValues(t, api.Root, map[string]string{
		"/servers":          `[{"url":"https://api.example.com/v1","x-amazon-apigateway-endpoint-configuration":{"disableExecuteApiEndpoint":true}}]`,
		op + "/parameters":  `[{"name":"ids","in":"query","schema":{"type":"array","items":{"type":"integer","maximum":9007199254740993}},"style":"pipeDelimited","explode":false}]`,
		op + "/requestBody": `{"required":true,"content":{"application/xml":{"schema":{"$ref":"SCHEMAS/A"}}}}`,
		"/components/securitySchemes/users/flows/clientCredentials/tokenUrl": `{"Ref":"Url"}`,
	})
	typed, err := api.Typed()
	require.NoError(t, err)
	require.NoError(t, typed.Validate(t.Context()))

	back, text, _ := convert(t, text, openapi.Swagger2)
	assert.Empty(t, tree.Difference(parse(t, "api.yaml", spell(source)).Root(), back.Root).Pointer(), text)
	assert.True(t, tree.Equal(parse(t, "api.yaml", spell(source)).Root(), back.Root), text)
}

func TestConvertNamesWhatIsLost(t *testing.T) {
	api, _, notices := convert(t, head3+`servers: [{url: 'https://a'}, {url: 'https://b'}]
security: [{jwt: []}]
paths:
  /a:
    post:
      parameters: [{name: c, in: cookie}]
      callbacks: {}
      requestBody: {content: {application/json: {schema: {oneOf: []}}, text/plain: {schema: {type: string}}}}
components: {securitySchemes: {jwt: {type: http, scheme: bearer}}}`, openapi.Swagger2)
	for _, want := range []string{"first server", "cookie", "callbacks", "oneOf", "one schema for all media types", "became an apiKey"} {
		assert.Contains(t, fmt.Sprint(notices), want)
	}
	requireValues(t, api.Root, map[string]string{"/paths/~1a/post/security": `[{"jwt":[]}]`})
}

func TestStrip(t *testing.T) {
	api := parse(t, "api.yaml", spell(`openapi: 3.0
basePath: /v1
cors: true
x-base: &base {uri: 'https://inner.example.com'}
paths:
  /{proxy+}:
    # arn:aws:iam::123456789012:role/old
    x-amazon-apigateway-any-method:
      description: Calls https://b.example.com/x as arn:aws:iam::123456789012:role/r.
      x-gatespec-validate: true
      security: [{who: []}, {NONE: []}]
      responses: {200: {content: {application/json: {schema: {$ref: 'SCHEMAS/Empty'}}}}}
      PROXY
  /only: {options: {INTEGRATION: {type: mock}}}
components:
  schemas: {A: {properties: {cors: {type: boolean}}}}
  securitySchemes:
    who: {type: apiKey, name: Unused, in: header, x-amazon-apigateway-authorizer: {identitySource: method.request.header.X-Who}}`)).APIs()[0]
	_, err := transform.Strip(api, transform.Options{})
	require.NoError(t, err)
	text, err := api.Bytes(openapi.YAML)
	require.NoError(t, err)
	assert.NotRegexp(t, `x-amazon|x-gatespec|arn:|example\.com|/only|cors: true`, string(text))
	typed, err := openapi3.NewLoader().LoadFromData(text)
	require.NoError(t, err)
	require.NoError(t, typed.Validate(t.Context()))
	assert.Len(t, typed.Paths.Find("/{proxy}").Operations(), 7)
	assert.Equal(t, "X-Who", typed.Components.SecuritySchemes["who"].Value.Name)
	assert.Contains(t, typed.Components.Schemas["A"].Value.Properties, "cors")
}
