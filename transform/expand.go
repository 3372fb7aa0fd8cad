// Package transform turns a source definition into one that API Gateway can import.
package transform

import (
	"errors"
	"strings"

	"github.com/gatespec/gatespec/cors"
	"github.com/gatespec/gatespec/internal/tree"
	"github.com/gatespec/gatespec/openapi"
)

// Options says what Expand does beyond what the definition itself asks for.
type Options struct {
	// CORS acts as a cors flag at the root.
	CORS cors.Options
}

// Expand edits every API of doc into its importable form. Expanding the result
// again changes nothing. An error joins one [openapi.Error] for each fault.
func Expand(doc *openapi.Document, options Options) ([]openapi.Notice, error) {
	var notices []openapi.Notice
	var failures []error
	for _, api := range doc.APIs() {
		more, err := cors.Apply(api, options.CORS)
		removeIgnores(api)
		notices, failures = append(notices, more...), append(failures, err)
	}
	return notices, errors.Join(failures...)
}

// removeIgnores drops validate's marks, which would be mappings or models in some places.
func removeIgnores(api *openapi.API) {
	const key = "x-gatespec-ignore"
	if file := tree.FileOf(api.Root); file != nil && file.Edits() == 0 && !strings.Contains(file.Text(), key) {
		return
	}
	for n := range api.Root.All() {
		if n.Key() == key {
			tree.Remove(n)
		}
	}
}
