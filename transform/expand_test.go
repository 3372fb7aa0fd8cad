package transform_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gatespec/gatespec/internal/golden"
	"github.com/gatespec/gatespec/internal/tree"
	"github.com/gatespec/gatespec/openapi"
	"github.com/gatespec/gatespec/transform"
	"github.com/gatespec/gatespec/validators"
)

func parse(t require.TestingT, name, text string) *openapi.Document {
	doc, err := openapi.Parse(name, []byte(text), openapi.Options{})
	require.NoError(t, err, text)
	return doc
}

func write(t require.TestingT, doc *openapi.Document, format openapi.Format) string {
	text, err := doc.Bytes(format)
	require.NoError(t, err)
	return string(text)
}

func expand(t require.TestingT, name, text string, options transform.Options) string {
	doc := parse(t, name, text)
	_, err := transform.Expand(doc, options)
	require.NoError(t, err, text)
	return write(t, doc, "")
}

func TestExamples(t *testing.T) {
	paths, err := filepath.Glob("../testdata/examples/*.*")
	require.NoError(t, err)
	goldens, err := filepath.Glob("../testdata/expanded/*")
	require.NoError(t, err)
	dialects := map[openapi.Dialect]bool{}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			source, err := os.ReadFile(path)
			require.NoError(t, err)
			text := expand(t, path, string(source), transform.Options{})
			golden.Check(t, filepath.Join("../testdata/expanded", filepath.Base(path)), text)

			doc := parse(t, path, text)
			assert.Empty(t, validators.Check(doc))
			if api := doc.APIs()[0]; api.Resource == nil {
				dialects[api.Dialect()] = true
				requireValidOpenAPI(t, api)
			}
		})
	}
	assert.Len(t, dialects, 2)
	assert.LessOrEqual(t, len(goldens), len(paths), "a golden file has no example")
}

// requireValidOpenAPI has kin-openapi judge our output. OpenAPI 3 goes in
// unrepaired unless it has a greedy path, which the standard does not know.
func requireValidOpenAPI(t *testing.T, api *openapi.API) {
	typed, err := api.Typed()
	if api.Dialect() == openapi.OpenAPI3 && api.Root.Get("paths", "/{proxy+}") == nil {
		typed, err = openapi3.NewLoader().LoadFromData([]byte(tree.CompactJSON(api.Root)))
	}
	require.NoError(t, err)
	require.NoError(t, typed.Validate(t.Context()))
}
