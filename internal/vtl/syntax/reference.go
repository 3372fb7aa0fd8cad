package syntax

import "strings"

func (p *parser) startsReference(distance int) bool {
	k := p.peek(distance).kind
	return k == tIdentifier || k == tOpenBrace && p.peek(distance+1).kind == tIdentifier
}

func (p *parser) startsArgument(distance int) bool {
	t := p.peek(distance)
	switch t.kind {
	case tSpace, tString, tInteger, tFloat, tBool, tIdentifier, tOpenBrace, tCallClose:
		return true
	}
	return t.kind == tPunctuation && strings.ContainsAny(p.source(t), "[{")
}

func (p *parser) reference() *Reference {
	first := p.take()
	r := &Reference{Braced: first.kind == tOpenBrace}
	if r.Braced {
		p.take()
	}
	r.Name = p.text[p.last.core:p.last.End]
	for {
		switch start := p.peek(0); {
		case p.accept(tOpenIndex, ""):
			index := p.spaced()
			if number, isNumber := index.(*Number); isNumber && !number.Integer {
				p.failAt(number.Span, "an index is a whole number, a string or a variable")
			}
			p.expect(tCloseIndex, "", "]")
			r.Steps = append(r.Steps, Step{Span: p.from(start), Index: index})
		case start.kind == tDot && p.peek(1).kind == tIdentifier:
			p.take()
			r.Steps = append(r.Steps, p.member())
		default:
			if r.Braced {
				p.expect(tCloseBrace, "", "} to close ${")
			}
			r.Span = p.from(first)
			return r
		}
	}
}

func (p *parser) member() Step {
	name := p.take()
	step := Step{Span: name.Span, Name: p.source(name)}
	if step.Call = p.is(tOpen, "") && p.startsArgument(1); !step.Call {
		return step
	}
	p.take()
	if !p.is(tCallClose, "") {
		for more := true; more; more = p.accept(tPunctuation, ",") {
			step.Arguments = append(step.Arguments, p.spaced())
		}
	}
	p.expect(tCallClose, "", "a comma or ) to close "+step.Name+"(")
	step.End = p.last.End
	return step
}

// printedReference reads a reference in text, where backslashes before it count.
func (p *parser) printedReference() Node {
	first := p.peek(0)
	r := p.reference()
	lead := p.text[first.Start:first.core]
	if strings.Contains(lead, `\!`) { // $\!name prints itself, less one backslash
		dollar := strings.IndexByte(lead, '$')
		slash := dollar + strings.IndexByte(lead[dollar:], '\\')
		return &Text{r.Span, lead[:slash] + p.text[first.Start+slash+1:first.End]}
	}
	slashes := span(lead, 0, isBackslash)
	dollar := strings.LastIndexByte(lead, '$')
	if dollar < 0 { // a name straight after a call is text, though it is read as a reference
		return &Text{r.Span, p.source(first)}
	}
	r.Prefix, r.Source = lead[:slashes/2], p.text[first.Start+dollar:r.End]
	if r.Escaped = slashes%2 == 1; !r.Escaped {
		r.Prefix += lead[slashes:dollar]
	}
	r.Start += dollar
	return r
}
