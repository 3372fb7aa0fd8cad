package report

import (
	"bytes"
	"encoding/json"

	"github.com/gatespec/gatespec/validators"
)

// JSON returns {"findings": [...]}.
func JSON(findings []validators.Finding) ([]byte, error) {
	return Marshal(struct {
		Findings []validators.Finding `json:"findings"`
	}{append([]validators.Finding{}, findings...)})
}

// Marshal returns indented JSON that leaves <, > and & as they are.
func Marshal(value any) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(value)
	return out.Bytes(), err
}
