// Package syntax parses Velocity 1.7 templates.
package syntax

// Span is a stretch of the template, in bytes.
type Span struct{ Start, End int }

// Where returns the span itself, so that every node has one.
func (s Span) Where() Span { return s }

// Error is a fault at a place in a template.
type Error struct {
	Span
	Message string
}

func (e *Error) Error() string { return e.Message }

// Node is a statement or an expression.
type Node interface{ Where() Span }

// Block is a sequence of statements.
type Block []Node

// Text is printed as it is.
type Text struct {
	Span
	Value string
}

// Reference is a variable with its properties, calls and indexes.
type Reference struct {
	Span
	Name  string
	Steps []Step
	// Braced is set for ${name}.
	Braced bool
	// Prefix is printed before the value. If Escaped is set, Source is printed in its place.
	Prefix, Source string
	Escaped        bool
}

// Step is .name, .name(arguments) or [index].
type Step struct {
	Span
	Name      string
	Call      bool
	Arguments []Node
	Index     Node
}

// Set is #set.
type Set struct {
	Span
	Target *Reference
	Value  Node
}

// If is #if with its #elseif and #else branches.
type If struct {
	Span
	Branches []Branch
}

// Branch is one arm of an If. That of #else has no condition.
type Branch struct {
	Condition Node
	Body      Block
}

// Foreach is #foreach.
type Foreach struct {
	Span
	Variable string
	Items    Node
	Body     Block
}

// Define is #define.
type Define struct {
	Span
	Variable string
	Body     Block
}

// Directive is any other: #break, #stop, #macro, #include and #parse, or one
// that API Gateway does not know and prints as its Source.
type Directive struct {
	Span
	Name      string
	Arguments []Node
	// Called is set when the name is followed by parentheses.
	Called  bool
	Unknown bool
	Source  string
}

// String is a string literal. One in double quotes that holds $ or # has Parts.
type String struct {
	Span
	Value string
	Parts Block
	// Padded says that Parts end in a blank that is not part of the value.
	Padded bool
}

// Number is a number literal.
type Number struct {
	Span
	Text    string
	Integer bool
}

// Bool is true or false.
type Bool struct {
	Span
	Value bool
}

// List is [a, b].
type List struct {
	Span
	Items []Node
}

// Range is [a..b].
type Range struct {
	Span
	From, To Node
}

// Map is {key: value}. Its items are keys and values in turn.
type Map struct {
	Span
	Items []Node
}

// Not is !operand.
type Not struct {
	Span
	Operand Node
}

// Group is an expression in parentheses.
type Group struct {
	Span
	Inner Node
}

// Binary is an operation on two operands. Words such as "and" have their symbol as Operator.
type Binary struct {
	Span
	Operator    string
	Left, Right Node
}

// Walk visits n and all under it, parents first.
func Walk(n Node, visit func(Node)) {
	if n == nil {
		return
	}
	visit(n)
	all := func(nodes ...Node) {
		for _, inner := range nodes {
			Walk(inner, visit)
		}
	}
	switch n := n.(type) {
	case *Reference:
		for _, step := range n.Steps {
			all(step.Arguments...)
			all(step.Index)
		}
	case *Set:
		all(n.Target, n.Value)
	case *If:
		for _, branch := range n.Branches {
			all(branch.Condition)
			all(branch.Body...)
		}
	case *Foreach:
		all(n.Items)
		all(n.Body...)
	case *Define:
		all(n.Body...)
	case *String:
		all(n.Parts...)
	case *List:
		all(n.Items...)
	case *Map:
		all(n.Items...)
	case *Range:
		all(n.From, n.To)
	case *Not:
		all(n.Operand)
	case *Group:
		all(n.Inner)
	case *Binary:
		all(n.Left, n.Right)
	}
}
