package vtl_test

import (
	"cmp"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gatespec/gatespec/internal/tree"
	"github.com/gatespec/gatespec/internal/vtl"
)

func render(source string, request vtl.Request) (string, error) {
	template, err := vtl.Parse(source)
	if err != nil {
		return "", err
	}
	result, err := template.Run(request)
	return result.Text, err
}

func readCases(t testing.TB) []*tree.Node {
	data, err := os.ReadFile("../../testdata/templates.jsonl")
	require.NoError(t, err)
	var cases []*tree.Node
	for line := range strings.Lines(string(data)) {
		file, err := tree.Parse("case.json", []byte(line))
		require.NoError(t, err)
		cases = append(cases, file.Root())
	}
	return cases
}

func requestOf(n *tree.Node) vtl.Request {
	params := func(key string) (params []vtl.Param) {
		for _, entry := range n.Get(key).Entries() {
			params = append(params, vtl.Param{Name: entry.Key(), Value: entry.Text()})
		}
		return params
	}
	return vtl.Request{
		Body: n.Get("body").Text(), Context: n.Get("context"),
		Path: params("path"), Query: params("querystring"), Header: params("header"), StageVariables: params("stageVariables"),
	}
}

func TestCases(t *testing.T) {
	for _, c := range readCases(t) {
		t.Run(c.Get("name").Text(), func(t *testing.T) {
			got, err := render(c.Get("template").Text(), requestOf(c.Get("request")))
			if c.Get("error") != nil {
				require.Error(t, err)
				return
			}
			require.NoError(t, err)
			if want := c.Get("json"); want != nil {
				assert.JSONEq(t, tree.CompactJSON(want), got)
			} else {
				assert.Equal(t, c.Get("output").Text(), got)
			}
		})
	}
}

func TestLimits(t *testing.T) {
	for source, want := range map[string]string{
		"#foreach($i in [1..1001])#end": "1000",
		"#foreach($i in [1..999])#foreach($j in [1..999])#foreach($k in [1..999])#end#end#end": "steps",
		"#set($s = 'ab')#foreach($i in [1..40])#set($s = $s + $s)#end":                         "MiB",
		"#set($n = 99)#foreach($i in [1..60])#set($n = $n * $n)#end":                           "limit",
		"#set($l = [1..2000000000])":                                                           "steps",
		"#set($l = [])#set($m = {'l': $l})$l.add($m)$l":                                        "deeper",
		strings.Repeat("#if(true)", 5000):                                                      "limit",
		"#set($s = '" + strings.Repeat("a", 60) + "!')$s.matches('(a+)+$')":                    "backtracks",
	} {
		_, err := render(source, vtl.Request{})
		assert.ErrorContains(t, err, want, source[:min(len(source), 80)])
	}
}

func TestErrorsPointAtTheCall(t *testing.T) {
	const source = "{\n  \"a\": $input.body.substring(9)\n}"
	_, err := render(source, vtl.Request{Body: "short"})
	var fault *vtl.Error
	require.ErrorAs(t, err, &fault)
	assert.Contains(t, source[fault.Start:fault.End], "substring(9)")
	assert.NotContains(t, source[fault.Start:fault.End], "\n")
}

func TestOverridesCarryOver(t *testing.T) {
	first, err := vtl.Parse("#set($context.requestOverride.header.A = ['1', '2'])#set($context.responseOverride.status = 418)")
	require.NoError(t, err)
	result, err := first.Run(vtl.Request{})
	require.NoError(t, err)
	assert.Equal(t, vtl.Overrides{Header: []vtl.Param{{"A", "1"}, {"A", "2"}}, Status: "418"}, result.Overrides)
	text, err := render("$context.requestOverride.header.A $context.responseOverride.status", vtl.Request{Overrides: result.Overrides})
	require.NoError(t, err)
	assert.Equal(t, "[1, 2] 418", text)
}

func TestRunsShareNothing(t *testing.T) {
	template, err := vtl.Parse(`#set($l = [0])#set($_ = $l.add($input.path('$.n')))#set($context.n = $l)$context.n $input.body.replaceAll('\D', '')`)
	require.NoError(t, err)
	context := tree.NewMap()
	var group sync.WaitGroup
	for n := range 32 {
		group.Go(func() {
			result, err := template.Run(vtl.Request{Body: fmt.Sprintf(`{"n": %d}`, n), Context: context})
			assert.NoError(t, err)
			assert.Equal(t, fmt.Sprintf("[0, %d] %[1]d", n), result.Text)
		})
	}
	group.Wait()
}

func FuzzRun(f *testing.F) {
	for _, c := range readCases(f) {
		f.Add(c.Get("template").Text(), cmp.Or(c.Get("request", "body").Text(), `{"a": [1, "b"]}`))
	}
	f.Fuzz(func(t *testing.T, source, body string) {
		if _, err := render(source, vtl.Request{Body: body}); err != nil {
			var fault *vtl.Error
			require.ErrorAs(t, err, &fault)
			require.True(t, 0 <= fault.Start && fault.Start <= fault.End && fault.End <= len(source), "the error lies at %v", fault.Span)
		}
	})
}
