package syntax

import (
	"strings"
	"unicode/utf8"
)

// What a character means in Velocity depends on what came before it, and many
// of its surprises follow from that. So this lexer keeps a stack of modes, takes
// the longest match in each, and lets a $ or # ride along with the next token.

type mode uint8

const (
	inText      mode = iota
	afterHash        // a directive's name may follow
	inDirective      // between a directive's parentheses
	inReference      // after $, or after a call
	afterDot         // after a property's name, where a call may follow
	inArguments      // between a call's parentheses
	inIndex
	inLineComment
	inComment
	inUnparsed
)

type kind uint8

const (
	tEOF kind = iota
	tText
	tSpace
	tIdentifier
	tWord
	tString
	tInteger
	tFloat
	tBool
	tOperator
	tPunctuation // [ ] , .. : { } in an expression
	tDot
	tOpen
	tClose     // of a directive, with the line end that it swallows
	tCallClose // of a call
	tOpenBrace // in a reference
	tCloseBrace
	tOpenIndex
	tCloseIndex
	tSet
	tIf
	tElseIf
	tElse
	tEnd
	tComment
	tUnparsed
	tEscapedDirective
	tDoubleBackslash
)

type token struct {
	Span // with any $ or # that rode along
	kind kind
	core int // where the token proper starts
	// stray is a $ or # before the token that started nothing. Only text prints it.
	stray string
}

type frame struct {
	mode           mode
	opened, closed int
}

type lexer struct {
	text string
	at   int
	frame
	stack []frame
}

func (l *lexer) push(next mode) {
	l.stack = append(l.stack, l.frame)
	l.mode, l.opened = next, 0
}

func (l *lexer) pop() {
	if last := len(l.stack) - 1; last >= 0 {
		l.frame, l.stack = l.stack[last], l.stack[:last]
	} else {
		l.mode, l.opened = inText, 0
	}
}

func (l *lexer) fail(start, end int, message string) { panic(&Error{Span{start, end}, message}) }

func (l *lexer) next() token {
	t := token{Span: Span{Start: l.at}}
	dropStray := false
	for {
		rest := l.text[l.at:]
		if rest == "" {
			return l.end(t)
		}
		k, length := l.match(rest)
		if lead := leadLength(rest); lead > length {
			l.at += lead
			l.enter(rest[:lead])
			continue
		}
		switch {
		case length > 0:
			t.kind, t.core = k, l.at
			l.at += length
			if t.End = l.at; dropStray {
				t.stray = ""
			}
			l.after(k, rest[:length])
			return t
		case l.mode == inUnparsed:
			l.at++
		case l.mode == inComment || l.mode == inLineComment:
			l.at++
			t.Start = l.at
		case l.mode == inReference || l.mode == afterDot || l.mode == afterHash:
			lead := l.text[t.Start:l.at]
			t.stray += strayText(lead)
			t.Start, dropStray = l.at, strings.HasPrefix(lead, "##")
			l.pop()
		default:
			r, size := utf8.DecodeRuneInString(rest)
			l.fail(l.at, l.at+size, l.unexpected(r))
		}
	}
}

func (l *lexer) end(t token) token {
	switch {
	case l.mode == inUnparsed:
		l.fail(t.Start, t.Start+len("#[["), "#[[ is never closed with ]]#")
	case t.Start < l.at:
		l.fail(t.Start, l.at, "a template cannot end in "+l.text[t.Start:]+"; add a space or a line end")
	}
	t.End, t.core = l.at, l.at
	return t
}

func (l *lexer) unexpected(r rune) string {
	switch {
	case r == '"' || r == '\'':
		return "this string is never closed"
	case r == '\\':
		return `a backslash cannot stand here; inside a string, write a quote twice ("")`
	case l.mode != inDirective && strings.ContainsRune("+-*/%<>=!&|(", r):
		return "an argument or index cannot be an expression; compute it with #set first"
	}
	return "unexpected " + string(r)
}

// strayText returns what is printed for a $ or # that started nothing.
func strayText(lead string) string {
	if len(lead) <= 1 {
		return lead
	}
	var kept []byte
	for i := 0; i < len(lead); i++ {
		if end := span(lead, i, isBackslash); end > i && end < len(lead) && lead[end] == '$' {
			kept, i = append(kept, lead[i:end+1]...), end+1
		} else if lead[i] == '$' || lead[i] == '#' {
			kept = append(kept, lead[i])
		}
	}
	return string(kept)
}

// leadLength measures a $, $! or # with its backslashes, or the start of a comment.
func leadLength(rest string) int {
	switch rest[0] {
	case '#':
		switch {
		case strings.HasPrefix(rest, "#[["), strings.HasPrefix(rest, "#**") && len(rest) > 3 && rest[3] != '#':
			return 3
		case strings.HasPrefix(rest, "#*"):
			return 2
		}
		return 1
	case '$', '\\':
		dollar := span(rest, 0, isBackslash)
		if dollar == len(rest) || rest[dollar] != '$' {
			return 0
		}
		if bang := span(rest, dollar+1, isBackslash); bang < len(rest) && rest[bang] == '!' {
			return bang + 1
		}
		return dollar + 1
	}
	return 0
}

func (l *lexer) enter(lead string) {
	switch {
	case l.mode >= inLineComment:
	case lead == "#[[":
		l.push(inUnparsed)
	case strings.HasPrefix(lead, "#*"):
		l.push(inComment)
	case lead == "#":
		if l.mode == inReference || l.mode == afterDot {
			l.pop()
		}
		l.push(afterHash)
	default:
		if l.mode == inReference {
			l.pop()
		}
		l.push(inReference)
	}
}

// after changes the mode as a token demands.
func (l *lexer) after(k kind, text string) {
	switch k {
	case tOpenIndex:
		l.push(inIndex)
	case tDot:
		l.mode = afterDot
	case tOpen:
		if l.opened++; l.mode == afterDot {
			l.mode = inArguments
		}
	case tClose:
		l.closeParenthesis()
	case tCallClose:
		l.mode = inReference
	case tSet:
		l.push(inDirective)
		l.opened++
	case tIf, tElseIf:
		l.mode = inDirective
	case tComment:
		if text != "##" {
			l.pop()
			return
		}
		if l.mode == inReference {
			l.pop()
		}
		l.push(inLineComment)
	case tInteger, tFloat:
		if l.mode == afterHash {
			l.pop()
		}
	case tCloseIndex, tCloseBrace, tElse, tEnd, tUnparsed:
		l.pop()
	}
}

func (l *lexer) closeParenthesis() {
	for l.opened == 0 && len(l.stack) > 0 {
		l.pop()
	}
	if l.opened <= l.closed+1 {
		l.pop()
	} else {
		l.closed++
	}
}
