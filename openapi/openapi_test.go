package openapi_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gatespec/gatespec/openapi"
)

// load writes files into a new folder and loads its api.yaml.
func load(t *testing.T, files map[string]string) *openapi.Document {
	folder := t.TempDir()
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(folder, name)), 0o755))
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644))
	}
	doc, err := openapi.Load(filepath.Join(folder, "api.yaml"), openapi.Options{})
	require.NoError(t, err)
	return doc
}

func loadAPI(t *testing.T, text string) *openapi.API {
	return load(t, map[string]string{"api.yaml": text}).APIs()[0]
}

func TestDetectsTarget(t *testing.T) {
	const integration = "openapi: 3.0.1\npaths: {/a: {get: {x-amazon-apigateway-integration: "
	for text, want := range map[string]openapi.Target{
		"openapi: 3.0.1": openapi.REST,
		"swagger: '2.0'\nx-amazon-apigateway-cors: {}":                                                       openapi.REST,
		"openapi: 3.0.1\npaths: {/$default: {}}":                                                             openapi.HTTP,
		integration + "{type: aws_proxy, payloadFormatVersion: '2.0'}}}}":                                    openapi.HTTP,
		integration + "{type: aws, payloadFormatVersion: '1.0'}}}}":                                          openapi.REST,
		integration + "{type: aws_proxy}}}}\nx-amazon-apigateway-cors: {}":                                   openapi.REST,
		"Resources: {A: {Type: 'AWS::Serverless::HttpApi', Properties: {DefinitionBody: {openapi: 3.0.1}}}}": openapi.HTTP,
	} {
		assert.Equal(t, want, loadAPI(t, text).Target(), text)
	}
}

func TestReadsEveryDefinitionOfATemplate(t *testing.T) {
	doc := load(t, map[string]string{
		"spec/b.json": `{"swagger": "2.0", "paths": {"/b": {"get": {}}}}`,
		"api.yaml": `Resources:
  Inline: {Type: 'AWS::ApiGateway::RestApi', Properties: {Body: !If [C, {openapi: 3.0.1}, !Ref 'AWS::NoValue']}}
  Included:
    Type: AWS::Serverless::Api
    Properties:
      DefinitionBody:
        Fn::Transform: {Name: 'AWS::Include', Parameters: {Location: spec/b.json}}
  Remote: {Type: 'AWS::Serverless::Api', Properties: {DefinitionUri: 's3://bucket/key'}}
`})
	require.Len(t, doc.APIs(), 2)
	op := doc.APIs()[1].Operations()[0]
	assert.Equal(t, "b.json", filepath.Base(op.Entry.KeyPosition().File))
	require.Len(t, doc.Notices(), 1)
	assert.Contains(t, doc.Notices()[0].Message, "Remote is not a local file")

	require.NoError(t, openapi.Set(op.Node, "summary", "B"))
	text, err := doc.Bytes("")
	require.NoError(t, err)
	assert.Contains(t, string(text), "      DefinitionBody:\n        swagger: '2.0'\n        paths:\n          /b:\n            get:\n              summary: B\n")
}

func TestResolvesAcrossFiles(t *testing.T) {
	api := load(t, map[string]string{
		"api.yaml":       "openapi: 3.0.1\npaths: {/a: {$ref: 'parts/a b.yaml'}}\nx-p: {name: back, in: query}\nx-loop: {$ref: '#/x-loop'}\nx-url: {$ref: 'https://example.com/a'}",
		"parts/a b.yaml": "get: {parameters: [{$ref: '#/x-own'}, {$ref: '../api.yaml#/x-p'}]}\nx-own: {name: own, in: query}",
	}).APIs()[0]
	parameters := api.Operations()[0].Parameters
	assert.Equal(t, []string{"own", "back"}, []string{parameters[0].Name, parameters[1].Name})
	assert.Nil(t, api.Resolve(api.Root.Get("x-loop")))
	_, err := api.Lookup(api.Root.Get("x-url", "$ref"))
	assert.ErrorContains(t, err, "never fetches")
}

func TestViewsHideTheDialect(t *testing.T) {
	for _, text := range []string{
		"swagger: '2.0'\npaths: {/a: {post: {parameters: [{name: b, in: body, schema: {type: object}}]}}}\nsecurityDefinitions: {k: {type: apiKey, in: header, name: X-API-Key}}",
		"openapi: 3.0.1\npaths: {/a: {post: {requestBody: {content: {application/json: {schema: {type: object}}}}}}}\ncomponents: {securitySchemes: {k: {type: apiKey, in: header, name: X-API-Key}}}",
	} {
		api := loadAPI(t, text)
		body := api.Operations()[0].RequestBodies()[0]
		assert.Equal(t, "application/json object", body.MediaType+" "+body.Schema.Get("type").Text())
		assert.True(t, api.SecuritySchemes()[0].IsAPIKey())
	}
}

func TestTypedRepairsWhatAWSAccepts(t *testing.T) {
	typed, err := loadAPI(t, "swagger: 2.0\ninfo: {title: !Ref Name}\npaths: {'/{proxy+}': {x-amazon-apigateway-any-method: {operationId: all}}}").Typed()
	require.NoError(t, err)
	require.NoError(t, typed.Validate(t.Context()))
	assert.Equal(t, "allPut", typed.Paths.Find("/{proxy}").Put.OperationID)
}

func TestRefusesOtherFiles(t *testing.T) {
	for _, text := range []string{"", "name: x", "- 1", "Resources: {}"} {
		_, err := openapi.Parse("a.yaml", []byte(text), openapi.Options{})
		assert.ErrorIs(t, err, openapi.ErrNoDefinition, text)
	}
}
