package tree

import "fmt"

// Error is a problem in the input, at a known place.
type Error struct {
	Position Position
	Message  string
	// Help says what to write instead. It may be empty.
	Help string
	// Pointer is the JSON Pointer of the value at fault, where there is one.
	Pointer string
	// Rule is the name under which validate reports the problem. It is empty for a syntax error.
	Rule string

	span Span
}

// Error gives the place and the message.
func (e *Error) Error() string {
	if e.Position.File == "" {
		return e.Message
	}
	return e.Position.String() + ": " + e.Message
}

// ErrorIn makes an error about a stretch of text.
func ErrorIn(span Span, help, format string, args ...any) *Error {
	return &Error{Position: span.Position(), Message: fmt.Sprintf(format, args...), Help: help, span: span}
}

// ErrorAt makes an error about a value.
func ErrorAt(n *Node, help, format string, args ...any) *Error {
	err := ErrorIn(SpanAt(n), help, format, args...)
	err.Pointer = n.Pointer()
	return err
}

// ErrorAtKey makes an error about the key of a value.
func ErrorAtKey(n *Node, help, format string, args ...any) *Error {
	err := ErrorIn(KeySpan(n), help, format, args...)
	err.Pointer = n.Pointer()
	return err
}

// SpanOf returns the text that an error is about.
func SpanOf(err *Error) Span { return err.span }

// Errors lists the errors with a place that err holds, joined or wrapped.
func Errors(err error) []*Error {
	switch err := err.(type) { //nolint:errorlint // every branch of a joined error is wanted, not the first
	case *Error:
		return []*Error{err}
	case interface{ Unwrap() []error }:
		var all []*Error
		for _, inner := range err.Unwrap() {
			all = append(all, Errors(inner)...)
		}
		return all
	case interface{ Unwrap() error }:
		return Errors(err.Unwrap())
	}
	return nil
}

func (f *File) errorAt(offset int, help, format string, args ...any) *Error {
	offset = min(offset, len(f.text))
	return ErrorIn(Span{f, offset, offset}, help, format, args...)
}

// Label sets the rule of each error in err that has none, and returns err.
func Label(err error, rule string) error {
	for _, located := range Errors(err) {
		if located.Rule == "" {
			located.Rule = rule
		}
	}
	return err
}
