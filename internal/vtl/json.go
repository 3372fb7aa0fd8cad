package vtl

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// jsonReader is as lenient as the json-smart parser that API Gateway uses: keys
// and strings need no quotes, single quotes do, and stray commas are skipped.
type jsonReader struct {
	*machine
	source string
	at     int
}

func (m *machine) parseJSON(text string, cause error) value {
	m.spend(len(text) / bytesPerStep)
	r := jsonReader{machine: m, source: text}
	defer func() {
		if fault := recover(); fault != nil {
			if err, ok := fault.(*Error); ok {
				err.cause = cause
			}
			panic(fault)
		}
	}()
	return r.value("")
}

func (r *jsonReader) malformed(problem string) {
	r.fail("the text is not JSON: %s at offset %d", problem, r.at)
}

// peek returns the next character that is not in skipped, or 0 at the end.
func (r *jsonReader) peek(skipped string) byte {
	for ; r.at < len(r.source); r.at++ {
		if c := r.source[r.at]; c > ' ' && strings.IndexByte(skipped, c) < 0 {
			return c
		}
	}
	return 0
}

// value reads a value, which if it has no quotes runs up to one of the stops.
func (r *jsonReader) value(stops string) value {
	defer r.nest()()
	r.spend(1)
	switch c := r.peek(""); c {
	case '{':
		return r.object()
	case '[':
		l := &list{fromJSON: true}
		for r.at++; r.peek(",") != ']'; {
			l.items = append(l.items, r.value(",]"))
		}
		r.at++
		return l
	case '"', '\'':
		return str(r.quoted())
	case 0:
		r.malformed("it ends early")
	case ':', '}', ']':
		r.malformed("a value is missing")
	}
	return r.scalar(r.bare(stops))
}

func (r *jsonReader) object() value {
	d := newDict()
	for r.at++; r.peek(",") != '}'; {
		var key string
		switch r.peek("") {
		case '"', '\'':
			key = r.quoted()
		case ':', '[', ']', '{':
			r.malformed("a key is missing")
		default:
			key = r.bare(":")
		}
		if r.peek("") != ':' {
			r.malformed("a colon is missing")
		}
		r.at++
		d.put(r.machine, str(key), r.value(",}"))
		if next := r.peek(""); next != ',' && next != '}' {
			r.malformed("a comma or } is missing")
		}
	}
	r.at++
	return d
}

func (r *jsonReader) bare(stops string) string {
	start := r.at
	r.at = len(r.source)
	if length := strings.IndexAny(r.source[start:], stops); length >= 0 {
		r.at = start + length
	}
	return strings.TrimSpace(r.source[start:r.at])
}

func (r *jsonReader) scalar(text string) value {
	const longestDouble = 18
	switch text {
	case "null":
		return nil
	case "true", "false":
		return boolean(text == "true")
	}
	digits := strings.TrimPrefix(text, "-")
	if _, err := strconv.ParseFloat(text, 64); digits == "" || digits[0] < '0' || digits[0] > '9' || strings.Trim(digits, "0123456789.eE+-") != "" ||
		strings.Contains(text, "_") || err != nil && !errors.Is(err, strconv.ErrRange) {
		return str(text)
	}
	whole := !strings.ContainsAny(text, ".eE")
	if !whole && len(text) > longestDouble {
		return r.parseDecimal(text)
	}
	return r.parseLiteral(text, whole)
}

func (r *jsonReader) quoted() string {
	quote := r.source[r.at]
	start := r.at + 1
	for r.at++; r.at < len(r.source) && r.source[r.at] != quote; r.at++ {
		if r.source[r.at] == '\\' {
			r.at++
		}
	}
	if r.at >= len(r.source) {
		r.at = start
		r.malformed("a string is not closed")
	}
	r.at++
	return r.unescape(r.source[start : r.at-1])
}

func (r *jsonReader) unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	var units []uint16
	for {
		before, rest, found := strings.Cut(text, `\`)
		if units = append(units, toUnits(before)...); !found || rest == "" {
			return fromUnits(units)
		}
		text = rest[1:]
		if at := strings.IndexByte(`bfnrt"'/\`, rest[0]); at >= 0 {
			units = append(units, uint16("\b\f\n\r\t\"'/\\"[at]))
		} else if rest[0] == 'u' {
			code, err := strconv.ParseUint(text[:min(4, len(text))], 16, 16)
			if err != nil || len(text) < 4 {
				r.malformed(`\u needs four hexadecimal digits`)
			}
			units, text = append(units, uint16(code)), text[4:]
		}
	}
}

// writeJSON writes compact JSON. A printed array also escapes / and some more, as json-smart does.
func (m *machine) writeJSON(v value, printed bool) {
	defer m.nest()()
	m.spend(1)
	switch v := v.(type) {
	case *dict:
		m.write("{")
		for i, e := range v.entries {
			if i > 0 {
				m.write(",")
			}
			m.write(quoteJSON(m.text(e.key), printed) + ":")
			m.writeJSON(e.value, printed)
		}
		m.write("}")
	case *list, *view:
		m.write("[")
		for i, item := range m.itemsOf(v) {
			if i > 0 {
				m.write(",")
			}
			m.writeJSON(item, printed)
		}
		m.write("]")
	case nil, boolean, integer, long, double, bigInt, decimal:
		m.write(m.text(v))
	default:
		m.write(quoteJSON(m.text(v), printed))
	}
}

func quoteJSON(text string, printed bool) string {
	var out strings.Builder
	out.WriteByte('"')
	for _, r := range wellFormed(text) {
		switch at := strings.IndexRune("\b\f\n\r\t\"\\/", r); {
		case at >= 0 && (r != '/' || printed):
			out.WriteByte('\\')
			out.WriteByte(`bfnrt"\/`[at])
		case r < ' ' || printed && (r >= 0x7F && r <= 0x9F || r >= 0x2000 && r <= 0x20FF):
			fmt.Fprintf(&out, `\u%04X`, r)
		default:
			out.WriteRune(r)
		}
	}
	out.WriteByte('"')
	return out.String()
}
