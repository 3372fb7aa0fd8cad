package syntax

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// levels lists the binary operators from the loosest to the tightest.
var levels = [][]string{{"||"}, {"&&"}, {"==", "!="}, {"<", ">", "<=", ">="}, {"+", "-"}, {"*", "/", "%"}}

func (p *parser) operator() string {
	t := p.peek(0)
	if t.kind != tOperator {
		return ""
	}
	return cmp.Or(operatorWords[p.source(t)], p.source(t))
}

func (p *parser) expression() Node { return p.binary(0) }

func (p *parser) binary(level int) Node {
	if level == len(levels) {
		return p.unary()
	}
	left := p.binary(level + 1)
	depth := p.depth
	for operator := p.operator(); slices.Contains(levels[level], operator); operator = p.operator() {
		p.take()
		right := p.binary(level + 1)
		left = &Binary{Span{left.Where().Start, right.Where().End}, operator, left, right}
		if depth++; depth > 10*MaxDepth { // a chain is a tree as deep as it is long
			p.failAt(p.last.Span, "the expression has more than the limit of %d operators", 10*MaxDepth)
		}
	}
	return left
}

func (p *parser) unary() Node {
	defer p.nest()()
	p.accept(tSpace, "")
	start := p.peek(0)
	var n Node
	switch {
	case p.operator() == "!":
		p.take()
		operand := p.unary()
		return &Not{Span{start.Start, operand.Where().End}, operand}
	case p.accept(tOpen, ""):
		inner := p.expression()
		p.expect(tClose, "", "an operator or )")
		n = &Group{p.from(start), inner}
	default:
		n = p.value()
	}
	p.accept(tSpace, "")
	return n
}

// spaced reads a value with the white space around it.
func (p *parser) spaced() Node {
	p.accept(tSpace, "")
	n := p.value()
	p.accept(tSpace, "")
	return n
}

func (p *parser) value() Node {
	defer p.nest()()
	if p.startsReference(0) {
		return p.reference()
	}
	t := p.take()
	switch text := p.source(t); {
	case t.kind == tString:
		return p.stringLiteral(t)
	case (t.kind == tInteger || t.kind == tFloat) && t.core == t.Start:
		return &Number{t.Span, text, t.kind == tInteger}
	case t.kind == tBool:
		return &Bool{t.Span, strings.HasSuffix(text, "true")}
	case t.kind == tPunctuation && text == "[":
		return p.list(t)
	case t.kind == tPunctuation && text == "{":
		return p.mapping(t)
	case t.kind == tWord:
		p.failAt(t.Span, "%s is no value; a variable starts with $, and text needs quotes", text)
	}
	p.failAt(t.Span, "expected a value, and found %s", p.describe(t))
	return nil
}

func (p *parser) list(opener token) Node {
	if p.accept(tPunctuation, "]") {
		return &List{Span: p.from(opener)}
	}
	items := []Node{p.spaced()}
	if p.accept(tPunctuation, "..") {
		items = append(items, p.spaced())
		p.expect(tPunctuation, "]", "]")
		for _, bound := range items {
			_, isReference := bound.(*Reference)
			if number, isNumber := bound.(*Number); !isReference && (!isNumber || !number.Integer) {
				p.failAt(bound.Where(), "the ends of a range are whole numbers or variables")
			}
		}
		return &Range{p.from(opener), items[0], items[1]}
	}
	for p.accept(tPunctuation, ",") {
		items = append(items, p.spaced())
	}
	p.expect(tPunctuation, "]", "a comma or ]")
	return &List{p.from(opener), items}
}

func (p *parser) mapping(opener token) Node {
	closes := func() bool { return p.accept(tPunctuation, "}") || p.accept(tCloseBrace, "") }
	n := &Map{}
	for p.accept(tSpace, ""); len(n.Items) > 0 || !closes(); {
		n.Items = append(n.Items, p.spaced())
		p.expect(tPunctuation, ":", "a colon")
		if n.Items = append(n.Items, p.spaced()); closes() {
			break
		}
		p.expect(tPunctuation, ",", "a comma or }")
	}
	n.Span = p.from(opener)
	return n
}

func (p *parser) stringLiteral(t token) Node {
	quote := p.text[t.core : t.core+1]
	inner := p.text[t.core+1 : t.End-1]
	n := &String{Span: t.Span, Value: inner}
	if quote == `"` {
		n.Value = p.unescape(t, inner)
	}
	n.Value = strings.ReplaceAll(n.Value, quote+quote, quote)
	if quote != `"` || !strings.ContainsAny(inner, "$#") {
		return n
	}
	// The blank lets a string end in $, which a template may not.
	text := n.Value
	if n.Padded = !strings.Contains(text, "##"); n.Padded {
		text += " "
	}
	n.Parts = p.embedded(text, t.core+1)
	return n
}

// embedded parses the inside of a string, and moves its spans to where it stands.
func (p *parser) embedded(text string, offset int) Block {
	defer func() {
		if fault := recover(); fault != nil {
			if err, ok := fault.(*Error); ok {
				err.Start, err.End = err.Start+offset, err.End+offset
			}
			panic(fault)
		}
	}()
	block := append(Block{}, (&parser{lexer: lexer{text: text}, depth: p.depth}).template()...)
	for _, statement := range block {
		Walk(statement, func(n Node) { n.(interface{ shift(int) }).shift(offset) })
	}
	return block
}

func (s *Span) shift(offset int) { s.Start, s.End = s.Start+offset, s.End+offset }

func (r *Reference) shift(offset int) {
	r.Span.shift(offset)
	for i := range r.Steps {
		r.Steps[i].shift(offset)
	}
}

// unescape reads \uXXXX, the only escape that a string has.
func (p *parser) unescape(t token, text string) string {
	var out strings.Builder
	var units []uint16
	for {
		before, after, found := strings.Cut(text, `\u`)
		if before != "" || !found {
			out.WriteString(string(utf16.Decode(units)) + before)
			units = nil
		}
		if !found {
			return out.String()
		}
		code, err := strconv.ParseUint(after[:min(4, len(after))], 16, 16)
		if err != nil || len(after) < 4 {
			p.failAt(t.Span, `in double quotes, \u must be followed by four hexadecimal digits`)
		}
		units, text = append(units, uint16(code)), after[4:]
	}
}
