package tree

import (
	"strconv"
	"strings"
)

// scalar reads a plain or quoted string that ends on this line.
func (r *plainReader) scalar(n *Node, inFlow bool) {
	rest := r.rest()
	need(rest != "")
	n.kind, n.at = String, int32(r.at)
	var length int
	switch rest[0] {
	case '\'':
		n.text, length = singleQuoted(rest)
		n.style = styleSingle
	case '"':
		n.text, length = doubleQuoted(rest)
		n.style = styleDouble
	default:
		n.text, n.style = unquoted(rest, inFlow), stylePlain
		length = len(n.text)
	}
	r.at += length
}

func unquoted(line string, inFlow bool) string {
	isNegative := len(line) > 1 && line[0] == '-' && isDigit(line[1])
	need((isNegative || !isOneOf(line[0], "-?:,[]{}#&*!|>%@`")) && !strings.HasPrefix(line, "..."))
	end := 0
	for ; end < len(line); end++ {
		c := line[end]
		if c == ':' && (end+1 == len(line) || line[end+1] == ' ') || c == '#' && line[end-1] == ' ' || inFlow && isOneOf(c, ",?[]{}") {
			break
		}
	}
	return strings.TrimRight(line[:end], " ")
}

func singleQuoted(line string) (text string, length int) {
	for length = 1; ; length++ {
		next := strings.IndexByte(line[length:], '\'')
		need(next >= 0)
		if length += next + 1; !strings.HasPrefix(line[length:], "'") {
			return strings.ReplaceAll(line[1:length-1], "''", "'"), length
		}
	}
}

// doubleQuoted takes only the escapes that YAML and Go read alike.
func doubleQuoted(line string) (text string, length int) {
	quoted, err := strconv.QuotedPrefix(line)
	need(err == nil)
	for at := 0; at < len(quoted); at++ {
		if quoted[at] == '\\' {
			at++
			need(isOneOf(quoted[at], `"\nrtu`))
		}
	}
	text, err = strconv.Unquote(quoted)
	need(err == nil)
	return text, len(quoted)
}

// literal reads a | or |- block whose first line has text.
func (r *plainReader) literal(n *Node, column int) {
	n.kind, n.style, n.at = String, styleLiteral, int32(r.at)
	strip := strings.HasPrefix(r.rest(), "|-")
	if r.at++; strip {
		r.at++
	}
	need(r.atLineEnd())
	start := r.enter(r.line)
	r.enter(start)
	indent := r.indent
	need(indent > column && r.at < r.end)
	text, kept := r.scratch[:0], 0
	for start < len(r.text) {
		next := r.enter(start)
		if r.indent < indent && r.at < r.end {
			break
		}
		line := r.text[min(start+indent, r.end):r.end]
		if text = append(append(text, line...), '\n'); line != "" {
			kept = len(text)
		}
		need(next > r.end) // the last line has no end
		start = next
	}
	if strip {
		kept--
	}
	n.text, r.scratch = string(text[:kept]), text
	r.seek(start)
}
