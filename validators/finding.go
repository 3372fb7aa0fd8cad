package validators

import "github.com/gatespec/gatespec/internal/tree"

// Severity is how much a finding matters.
type Severity string

const (
	// Error means that import or deployment fails, that every request fails, or
	// that the file is not OpenAPI.
	Error Severity = "error"
	// Warning means that the file imports, but a part is dropped, ignored,
	// insecure or wrong for some requests; or that the evidence is unclear.
	Warning Severity = "warning"
	// Info is worth knowing, and fails no build by default.
	Info Severity = "info"
)

// AtLeast reports whether s is as severe as threshold. Nothing reaches a
// threshold that is no severity.
func (s Severity) AtLeast(threshold Severity) bool {
	return threshold.rank() > 0 && s.rank() >= threshold.rank()
}

func (s Severity) rank() int {
	switch s {
	case Error:
		return 3
	case Warning:
		return 2
	case Info:
		return 1
	}
	return 0
}

// Finding is one fault, at the line of the source that causes it.
type Finding struct {
	Rule     string   `json:"rule"`
	Severity Severity `json:"severity"`
	Message  string   `json:"message"`
	// Help says what to write instead.
	Help string `json:"help"`
	File string `json:"file"`
	// Lines and columns count from 1, columns in characters. The end is exclusive.
	Line      int `json:"line"`
	Column    int `json:"column"`
	EndLine   int `json:"endLine"`
	EndColumn int `json:"endColumn"`
	// Pointer is the JSON Pointer of the value at fault.
	Pointer string `json:"pointer"`
	// Fixable says that [Fix] can mend it.
	Fixable bool    `json:"fixable"`
	Excerpt Excerpt `json:"-"`

	span tree.Span
	fix  *fix
}

// Excerpt is the source line of a finding: the text at fault, and a little of
// what stands before and after it.
type Excerpt struct{ Before, Text, After string }

func newFinding(span tree.Span) Finding {
	start, end := span.Position(), tree.Span{File: span.File, Start: span.End}.Position()
	finding := Finding{File: start.File, Line: start.Line, Column: start.Column, EndLine: end.Line, EndColumn: end.Column, span: span}
	finding.Excerpt.Before, finding.Excerpt.Text, finding.Excerpt.After = span.Excerpt()
	return finding
}
