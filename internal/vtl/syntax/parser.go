package syntax

import (
	"fmt"
	"slices"
	"strings"
)

// MaxDepth bounds how deeply directives, expressions and strings may nest.
const MaxDepth = 200

type parser struct {
	lexer
	ahead  []token
	last   token // the one consumed most recently
	depth  int
	macros []string
}

// Parse reads a template.
func Parse(source string) (block Block, err error) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *Error:
			// A fault at the end belongs to the last line that has text.
			fault.End = min(fault.End, len(strings.TrimRight(source, " \t\r\n")))
			fault.Start = min(fault.Start, fault.End)
			block, err = nil, fault
		default:
			panic(fault)
		}
	}()
	return (&parser{lexer: lexer{text: source}}).template(), nil
}

func (p *parser) template() Block {
	block := p.block()
	if t := p.peek(0); t.kind != tEOF {
		p.failAt(t.Span, "%s has no #if or #foreach before it", p.describe(t))
	}
	return block
}

func (p *parser) peek(distance int) token {
	for len(p.ahead) <= distance {
		p.ahead = append(p.ahead, p.next())
	}
	return p.ahead[distance]
}

func (p *parser) take() token {
	p.last = p.peek(0)
	p.ahead = p.ahead[:copy(p.ahead, p.ahead[1:])]
	return p.last
}

func (p *parser) source(t token) string { return p.text[t.Start:t.End] }

func (p *parser) is(k kind, text string) bool {
	t := p.peek(0)
	return t.kind == k && (text == "" || p.text[t.core:t.End] == text)
}

func (p *parser) accept(k kind, text string) bool {
	found := p.is(k, text)
	if found {
		p.take()
	}
	return found
}

func (p *parser) expect(k kind, text, wanted string) {
	if !p.accept(k, text) {
		p.failAt(p.peek(0).Span, "expected %s, and found %s", wanted, p.describe(p.peek(0)))
	}
}

func (p *parser) describe(t token) string {
	const longest = 30
	text := strings.TrimSpace(p.source(t))
	switch {
	case t.kind == tEOF:
		return "the end of the template"
	case text == "":
		return "white space"
	case len(text) > longest || strings.ContainsAny(text, "\r\n"):
		return "more text"
	}
	return text
}

func (p *parser) failAt(where Span, format string, args ...any) {
	p.fail(where.Start, where.End, fmt.Sprintf(format, args...))
}

func (p *parser) nest() func() {
	if p.depth++; p.depth > MaxDepth {
		p.failAt(p.last.Span, "the template nests deeper than the limit of %d levels", MaxDepth)
	}
	return func() { p.depth-- }
}

func (p *parser) from(start token) Span { return Span{start.Start, p.last.End} }

func (p *parser) block() Block {
	defer p.nest()()
	var block Block
	for {
		switch p.peek(0).kind {
		case tEOF, tEnd, tElse, tElseIf:
			return block
		}
		n := p.statement()
		if text, isText := n.(*Text); !isText || text.Value != "" {
			block = append(block, n)
		}
	}
}

func (p *parser) statement() Node {
	t := p.peek(0)
	if p.startsReference(0) {
		return p.printedReference()
	}
	p.take()
	text := p.source(t)
	switch t.kind {
	case tIf:
		return p.conditional(t)
	case tSet:
		return p.set(t)
	case tWord:
		return p.directive(t)
	case tComment:
		return &Text{t.Span, beforeComment(text)}
	case tUnparsed:
		return &Text{t.Span, text[len("#[[") : len(text)-len("]]#")]}
	case tEscapedDirective:
		if slashes := strings.LastIndexByte(text, '\\'); p.isDirective(text[slashes+2:]) {
			text = text[:slashes/2] + text[slashes+1:]
		}
		return &Text{t.Span, text}
	case tDoubleBackslash:
		return p.backslashes(t)
	case tText, tDot, tOpen, tClose, tInteger, tFloat, tString, tOpenBrace, tCloseBrace:
		return &Text{t.Span, t.stray + text}
	}
	p.failAt(t.Span, "%s cannot stand here; put the reference before it in braces, as in ${name}", p.describe(t))
	return nil
}

func beforeComment(text string) string {
	if before, _, found := strings.Cut(text, "##"); found {
		return before
	}
	if before, _, found := strings.Cut(text, "#*"); found {
		return before
	}
	return ""
}

var (
	blockDirectives = []string{"foreach", "define", "macro", "literal"}
	lineDirectives  = []string{"break", "stop", "include", "parse"}
)

func (p *parser) isNamed(name string) bool {
	return slices.Contains(blockDirectives, name) || slices.Contains(lineDirectives, name) || slices.Contains(p.macros, name)
}

func (p *parser) isDirective(word string) bool {
	name := strings.Trim(word, "{}")
	return p.isNamed(name) || slices.Contains([]string{"if", "elseif", "else", "end", "set"}, name)
}

// backslashes halves pairs of them before a directive, and leaves them elsewhere.
func (p *parser) backslashes(t token) Node {
	text, next := p.source(t), p.peek(0)
	if next.kind == tIf || next.kind == tElseIf || next.kind == tElse || next.kind == tEnd || next.kind != tEOF && p.isNamed(p.source(next)[1:]) {
		text = text[:len(text)/2]
	}
	return &Text{t.Span, text}
}

func (p *parser) closeBlock(opener token, name string) {
	switch t := p.peek(0); t.kind {
	case tEnd:
		p.take()
	case tEOF:
		p.failAt(opener.Span, "%s is never closed with #end", name)
	default:
		p.failAt(t.Span, "%s cannot stand here, inside %s", p.describe(t), name)
	}
}

// closeDirective expects the ) of a directive, and points at the directive if that was left open.
func (p *parser) closeDirective(opener token) {
	t := p.peek(0)
	if t.kind != tClose && (t.kind == tEOF || strings.ContainsAny(p.source(p.last), "\r\n") && p.last.kind == tSpace) {
		p.failAt(Span{span(p.text, opener.Start, isBlank), opener.End}, "this directive lacks its closing parenthesis")
	}
	p.expect(tClose, "", "an operator or )")
}

func (p *parser) conditional(opener token) Node {
	n := &If{}
	for more := true; more; more = p.accept(tElseIf, "") {
		directive := p.last
		p.accept(tSpace, "")
		p.expect(tOpen, "", "( after "+p.describe(directive))
		condition := p.expression()
		p.closeDirective(directive)
		n.Branches = append(n.Branches, Branch{condition, p.block()})
	}
	if p.accept(tElse, "") {
		n.Branches = append(n.Branches, Branch{Body: p.block()})
	}
	p.closeBlock(opener, "#if")
	n.Span = opener.Span
	return n
}

func (p *parser) set(opener token) Node {
	p.accept(tSpace, "")
	if !p.startsReference(0) {
		p.failAt(p.peek(0).Span, "#set needs a variable that starts with $, and found %s", p.describe(p.peek(0)))
	}
	n := &Set{Target: p.reference()}
	p.accept(tSpace, "")
	p.expect(tOperator, "=", "=")
	n.Value = p.expression()
	p.closeDirective(opener)
	n.Span = p.from(opener)
	return n
}

func (p *parser) directive(opener token) Node {
	d := &Directive{Name: p.source(opener)[1:]}
	if p.text[opener.core] == '{' {
		d.Name = d.Name[1 : len(d.Name)-1]
	}
	isBlock := slices.Contains(blockDirectives, d.Name)
	d.Unknown = !isBlock && !slices.Contains(lineDirectives, d.Name)
	if d.Called = strings.HasPrefix(p.text[span(p.text, p.at, isSpace):], "("); !d.Called {
		if p.pop(); isBlock {
			p.failAt(opener.Span, "#%s needs arguments in parentheses", d.Name)
		}
		d.Span, d.Source = opener.Span, p.source(opener)
		return d
	}
	p.mode = inDirective
	p.arguments(d, opener)
	head := p.from(opener)
	var body Block
	if isBlock || strings.HasPrefix(d.Name, "@") {
		body = p.block()
		if d.Name == "literal" {
			d.Source = p.text[head.End:p.peek(0).Start]
		}
		p.closeBlock(opener, "#"+d.Name)
	}
	if d.Span = head; d.Unknown {
		d.Source = p.text[opener.Start:p.last.End]
	}
	return p.specialise(d, body)
}

// word is a bare name among a directive's arguments.
type word struct{ Span }

func (p *parser) arguments(d *Directive, opener token) {
	p.accept(tSpace, "")
	p.take()
	for p.accept(tSpace, ""); !p.is(tClose, "") && !p.is(tEOF, ""); p.accept(tSpace, "") {
		if p.accept(tPunctuation, ",") {
			p.accept(tSpace, "")
		}
		position := len(d.Arguments)
		switch {
		case p.is(tOperator, "") || p.is(tOpen, ""):
			p.failAt(p.peek(0).Span, "#%s takes plain values, not an expression; compute it with #set first", d.Name)
		case !p.accept(tWord, ""):
			d.Arguments = append(d.Arguments, p.value())
		case d.Unknown || d.Name == "foreach" && position == 1 || d.Name == "macro" && position == 0:
			d.Arguments = append(d.Arguments, word{p.last.Span})
		default:
			p.failAt(p.last.Span, "#%s cannot take the bare word %s; a variable starts with $", d.Name, p.source(p.last))
		}
	}
	p.closeDirective(opener)
}

func (p *parser) specialise(d *Directive, body Block) Node {
	variable := func(form string, count int) string {
		if len(d.Arguments) >= count {
			if reference, ok := d.Arguments[0].(*Reference); ok {
				return reference.Name
			}
		}
		p.failAt(d.Span, "write it as %s", form)
		return ""
	}
	switch d.Name {
	case "foreach":
		name := variable("#foreach($item in $list)", 3)
		return &Foreach{d.Span, name, d.Arguments[2], body}
	case "define":
		if len(d.Arguments) > 1 {
			p.failAt(d.Span, "write it as #define($name)")
		}
		return &Define{d.Span, variable("#define($name)", 1), body}
	case "literal":
		return &Text{d.Span, d.Source}
	case "macro":
		if len(d.Arguments) == 0 || d.Arguments[0] != Node(word{d.Arguments[0].Where()}) {
			p.failAt(d.Span, "write it as #macro(name $argument)")
		}
		name := d.Arguments[0].Where()
		p.macros = append(p.macros, p.text[name.Start:name.End])
	case "break", "stop":
		if len(d.Arguments) > 1 {
			p.failAt(d.Span, "#%s takes at most one argument", d.Name)
		}
	}
	return d
}
