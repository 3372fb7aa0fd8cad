// Package transform turns a source definition into one that API Gateway can import.
package transform

import (
	"errors"

	"github.com/gatespec/gatespec/cors"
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
		notices, failures = append(notices, more...), append(failures, err)
	}
	return notices, errors.Join(failures...)
}
