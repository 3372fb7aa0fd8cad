package transform

import (
	"fmt"

	"github.com/gatespec/gatespec/internal/convert"
	"github.com/gatespec/gatespec/openapi"
)

// Convert bundles a definition and changes its dialect, keeping AWS extensions,
// intrinsics and gatespec's keys. It warns of whatever the new dialect cannot say.
func Convert(api *openapi.API, to openapi.Dialect) ([]openapi.Notice, error) {
	if to != openapi.OpenAPI3 && to != openapi.Swagger2 {
		return nil, fmt.Errorf("there is no dialect %q", to)
	}
	if api.Dialect() == to {
		return nil, nil
	}
	notices, err := Bundle(api)
	if err != nil {
		return notices, err
	}
	return append(notices, convert.To(api, to)...), nil
}
