package syntax

import "strings"

// This file says which token starts the rest of the text in each mode. A length of 0 means none.

func span(text string, from int, within func(byte) bool) int {
	for from < len(text) && within(text[from]) {
		from++
	}
	return from
}

func isBackslash(c byte) bool { return c == '\\' }
func isBlank(c byte) bool     { return c == ' ' || c == '\t' }
func isSpace(c byte) bool     { return isBlank(c) || c == '\n' || c == '\r' }
func isDigit(c byte) bool     { return c >= '0' && c <= '9' }
func isLetter(c byte) bool    { return c|0x20 >= 'a' && c|0x20 <= 'z' }
func isInWord(c byte) bool    { return isLetter(c) || isDigit(c) || c == '_' || c == '@' }
func isInName(c byte) bool    { return isLetter(c) || isDigit(c) || c == '_' || c == '-' }
func isPlain(c byte) bool     { return c != '$' && c != '#' && c != '\\' }

func (l *lexer) match(rest string) (kind, int) {
	if (l.mode == inText || l.mode == inReference || l.mode == afterDot || l.mode == inArguments) && (isBlank(rest[0]) || rest[0] == '#') {
		if length := setLength(rest); length > 0 {
			return tSet, length
		}
	}
	if l.mode <= inReference && strings.HasPrefix(rest, "##") {
		return tComment, 2
	}
	if rest[0] == '$' && (l.mode == inText || l.mode == inReference) {
		if length := prefixLength(rest, "$[", "$![", `$\![`, "$."); length > 0 {
			return tText, length
		}
	}
	switch l.mode {
	case inText:
		return matchText(rest)
	case afterHash:
		return matchDirectiveName(rest)
	case inReference, afterDot:
		return matchReference(rest, l.mode)
	case inLineComment:
		return tComment, prefixLength(rest, "\r\n", "\n", "\r")
	case inComment:
		return tComment, prefixLength(rest, "*#")
	case inUnparsed:
		return tUnparsed, prefixLength(rest, "]]#")
	}
	return matchExpression(rest, l.mode)
}

func prefixLength(text string, prefixes ...string) int {
	for _, prefix := range prefixes {
		if strings.HasPrefix(text, prefix) {
			return len(prefix)
		}
	}
	return 0
}

// setLength takes the blanks before #set too, which is why they can vanish.
func setLength(rest string) int {
	at := span(rest, 0, isBlank)
	name := prefixLength(rest[at:], "#set", "#{set}")
	at = span(rest, at+name, func(c byte) bool { return c == ' ' })
	if name == 0 || !strings.HasPrefix(rest[at:], "(") {
		return 0
	}
	return at + 1
}

// withLineEnd extends a token over blanks and a line end, if one follows.
func withLineEnd(rest string, length int) int {
	at := span(rest, length, isBlank)
	if end := prefixLength(rest[at:], "\r\n", "\n", "\r"); end > 0 {
		return at + end
	}
	return length
}

func wordLength(rest string) int {
	if strings.HasPrefix(rest, "{") {
		end := span(rest, 1, isInWord)
		if end > 1 && !isDigit(rest[1]) && rest[1] != '@' && strings.HasPrefix(rest[end:], "}") {
			return end + 1
		}
	}
	if rest == "" || isDigit(rest[0]) {
		return 0
	}
	return span(rest, 0, isInWord)
}

func matchText(rest string) (kind, int) {
	slashes := span(rest, 0, isBackslash)
	switch {
	case slashes == 0:
		return tText, span(rest, 0, isPlain)
	case slashes%2 == 1 && strings.HasPrefix(rest[slashes:], "#") && wordLength(rest[slashes+1:]) > 0:
		return tEscapedDirective, slashes + 1 + wordLength(rest[slashes+1:])
	case slashes > 1:
		return tDoubleBackslash, slashes &^ 1
	}
	return tText, 1
}

func matchDirectiveName(rest string) (kind, int) {
	length := wordLength(rest)
	switch strings.Trim(rest[:length], "{}") {
	case "":
		return matchNumber(rest)
	case "if":
		return tIf, length
	case "elseif":
		return tElseIf, length
	case "else":
		return tElse, withLineEnd(rest, length)
	case "end":
		return tEnd, withLineEnd(rest, length)
	}
	return tWord, length
}

func matchNumber(rest string) (kind, int) {
	start := prefixLength(rest, "-")
	whole := span(rest, start, isDigit)
	end := whole
	if strings.HasPrefix(rest[whole:], ".") && (whole == start || !strings.HasPrefix(rest[whole:], "..")) {
		end = span(rest, whole+1, isDigit)
	}
	if whole == start && end <= whole+1 {
		return tInteger, 0
	}
	if digits := end + prefixLength(rest[end:], "e+", "e-", "E+", "E-", "e", "E"); digits > end && span(rest, digits, isDigit) > digits {
		end = span(rest, digits, isDigit)
	}
	if end == whole {
		return tInteger, end
	}
	return tFloat, end
}

func matchName(rest string) (kind, int) {
	switch {
	case len(rest) > 1 && rest[0] == '.' && isLetter(rest[1]):
		return tDot, 1
	case !isLetter(rest[0]) && rest[0] != '_':
		return tIdentifier, 0
	}
	length := span(rest, 0, isInName)
	if name := rest[:length]; name == "true" || name == "false" {
		return tBool, length
	}
	return tIdentifier, length
}

func matchReference(rest string, m mode) (kind, int) {
	switch rest[0] {
	case '[':
		return tOpenIndex, 1
	case '{':
		return tOpenBrace, 1
	case '}':
		return tCloseBrace, 1
	case '(':
		if m == afterDot {
			return tOpen, 1
		}
	}
	return matchName(rest)
}

// stringLength measures a literal, in which only a doubled quote is an escape.
func stringLength(rest string) int {
	last := 0
	for at := 1; at < len(rest); at++ {
		if rest[at] != rest[0] {
			continue
		}
		if last = at + 1; last == len(rest) || rest[last] != rest[0] {
			break
		}
		at++
	}
	return last
}

var operatorWords = map[string]string{
	"and": "&&", "or": "||", "lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!=", "not": "!",
}

func matchExpression(rest string, m mode) (kind, int) {
	if k, length := matchNumber(rest); length > 0 {
		return k, length
	}
	switch c := rest[0]; {
	case isSpace(c):
		return tSpace, span(rest, 0, isSpace)
	case c == '"' || c == '\'':
		return tString, stringLength(rest)
	case m == inIndex && c == ']':
		return tCloseIndex, 1
	case m == inIndex:
		return tBool, prefixLength(rest, "true", "false")
	case m == inDirective && wordLength(rest) > 0:
		return matchWord(rest[:wordLength(rest)])
	case prefixLength(rest, "..", "[", "]", ",", ":", "{", "}") > 0:
		return tPunctuation, prefixLength(rest, "..", rest[:1])
	case m == inArguments && c == ')':
		return tCallClose, 1
	case m == inArguments:
		return matchName(rest)
	case c == '(':
		return tOpen, 1
	case c == ')':
		return tClose, withLineEnd(rest, 1)
	}
	return tOperator, prefixLength(rest, "&&", "||", "<=", ">=", "==", "!=", "<", ">", "!", "=", "+", "-", "*", "/", "%")
}

func matchWord(word string) (kind, int) {
	switch {
	case word == "true" || word == "false":
		return tBool, len(word)
	case operatorWords[word] != "":
		return tOperator, len(word)
	}
	return tWord, len(word)
}
