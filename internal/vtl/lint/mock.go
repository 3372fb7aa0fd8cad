package lint

import (
	"strings"

	"github.com/gatespec/gatespec/internal/vtl/syntax"
)

// checkStatus reports a mock's template that no branch gives an integer statusCode.
func (l *linter) checkStatus(block syntax.Block) {
	const key, help = "statusCode", `write {"statusCode": 200}, with the number out of quotes`
	var flat strings.Builder
	var where syntax.Span
	var flatten func(syntax.Block)
	flatten = func(block syntax.Block) {
		for _, statement := range block {
			switch n := statement.(type) {
			case *syntax.Text:
				if at := strings.Index(n.Value, key); at >= 0 && where.End == 0 {
					where = syntax.Span{Start: n.Start + at, End: n.Start + at + len(key)}
				}
				flat.WriteString(n.Value)
			case *syntax.Reference:
				flat.WriteString(hole)
			case *syntax.Foreach:
				flatten(n.Body)
			case *syntax.If:
				for _, branch := range n.Branches {
					flatten(branch.Body)
				}
			}
		}
	}
	flatten(block)
	text := strings.Join(strings.Fields(flat.String()), "")
	values := strings.Split(text, key)[1:]
	for _, rest := range values {
		value, assigned := strings.CutPrefix(strings.TrimLeft(rest, `"'`), ":")
		digits := value[:len(value)-len(strings.TrimLeft(value, "0123456789"+hole))]
		if assigned && digits != "" && !strings.HasPrefix(value[len(digits):], ".") && strings.ContainsAny(text[:1], "{"+hole) {
			return
		}
	}
	switch {
	case len(values) > 0:
		l.add(MockStatus, where, help, "the mock's statusCode is not an integer in a JSON object, so every request ends in a 500")
	case !strings.HasPrefix(text, hole) && !strings.Contains(text, "{"+hole) && !strings.Contains(text, ","+hole):
		l.add(MockStatus, syntax.Span{End: 1}, help, "the mock's template gives no statusCode, so every request ends in a 500")
	}
}
