package validators_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gatespec/gatespec/openapi"
	"github.com/gatespec/gatespec/validators"
)

func TestMistakes(t *testing.T) {
	cases, err := filepath.Glob("../testdata/mistakes/*/case.json")
	require.NoError(t, err)
	require.NotEmpty(t, cases)
	for _, path := range cases {
		folder := filepath.Dir(path)
		t.Run(filepath.Base(folder), func(t *testing.T) {
			var c struct {
				Severity validators.Severity
				Target   openapi.Target
				Lines    [2]int
			}
			data, err := os.ReadFile(path)
			require.NoError(t, err)
			require.NoError(t, json.Unmarshal(data, &c))
			options := validators.Options{Load: openapi.Options{Target: c.Target}}
			good, err := validators.ValidateFile(filepath.Join(folder, "good.yaml"), options)
			require.NoError(t, err)
			assert.False(t, slices.ContainsFunc(good, func(f validators.Finding) bool { return f.Severity == validators.Error }), "%v", good)
			if c.Severity == "" {
				return
			}
			bad, err := validators.ValidateFile(filepath.Join(folder, "bad.yaml"), options)
			require.NoError(t, err)
			assert.True(t, slices.ContainsFunc(bad, func(f validators.Finding) bool {
				return f.Severity.AtLeast(c.Severity) && f.Line >= c.Lines[0]-2 && f.Line <= c.Lines[1]+2 && !slices.Contains(ruleNames(good), f.Rule)
			}), "%v", bad)
			requireFixesMend(t, bad, options)
		})
	}
}

// requireFixesMend checks that fixing leaves exactly the findings that had no fix.
func requireFixesMend(t *testing.T, findings []validators.Finding, options validators.Options) {
	fixed, err := validators.Fix(findings)
	require.NoError(t, err)
	left := slices.DeleteFunc(slices.Clone(findings), func(f validators.Finding) bool { return f.Fixable })
	if len(left) < len(findings) {
		require.Len(t, fixed, 1)
		assert.Equal(t, ruleNames(left), ruleNames(validators.Validate("api", fixed[0].Data, options)), fixed[0].After)
	}
}
