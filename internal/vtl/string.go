package vtl

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

func (m *machine) callString(s, name string, a args) value {
	if len(a) == 0 {
		return m.callPlainString(s, name)
	}
	switch {
	case name == "substring" && a.fit("i"):
		return m.substring(s, a.int(0), unitCount(s))
	case (name == "substring" || name == "subSequence") && a.fit("ii"):
		return m.substring(s, a.int(0), a.int(1))
	case name == "charAt" && a.fit("i"):
		return character(toUnits(string(m.substring(s, a.int(0), a.int(0)+1)))[0])
	case name == "codePointAt" && a.fit("i"):
		return integer([]rune(unitSlice(s, m.checkIndex(a.int(0), unitCount(s)), unitCount(s)))[0])
	case name == "codePointCount" && a.fit("ii"):
		return integer(utf8.RuneCountInString(wellFormed(string(m.substring(s, a.int(0), a.int(1))))))
	case name == "indexOf" || name == "lastIndexOf":
		return m.search(s, name == "lastIndexOf", a)
	case name == "startsWith" && a.fit("si"):
		return boolean(a.int(1) >= 0 && a.int(1) <= unitCount(s) && strings.HasPrefix(unitSlice(s, a.int(1), unitCount(s)), a.str(0)))
	case name == "replace" && (a.fit("ss") || a.fit("cc")):
		old, replacement := m.text(a[0]), m.text(a[1])
		m.allot(len(s) + strings.Count(s, old)*len(replacement))
		return str(strings.ReplaceAll(s, old, replacement))
	case (name == "replaceAll" || name == "replaceFirst") && a.fit("ss"):
		return m.replaceMatches(s, a.str(0), a.str(1), name == "replaceAll")
	case name == "split" && a.fit("s"):
		return m.split(s, a.str(0), 0)
	case name == "split" && a.fit("si"):
		return m.split(s, a.str(0), a.int(1))
	case name == "valueOf" && a.fit("o"):
		return str(m.text(a[0]))
	case name == "join" && a.fit("sl"):
		return m.join(a.str(0), m.itemsOf(a[1]))
	case name == "join" && len(a) > 1 && a.fit(strings.Repeat("s", len(a))):
		return m.join(a.str(0), a[1:])
	case name == "format" && a[:1].fit("s"):
		return m.format(a.str(0), a[1:])
	case a.fit("s"):
		return m.callStringWith(s, name, a.str(0))
	}
	return nil
}

func (m *machine) callPlainString(s, name string) value {
	switch name {
	case "length":
		return integer(unitCount(s))
	case "isEmpty":
		return boolean(s == "")
	case "trim":
		return str(strings.TrimFunc(s, func(r rune) bool { return r <= ' ' }))
	case "toLowerCase":
		if isASCII(s) {
			return str(strings.ToLower(s))
		}
		return str(cases.Lower(language.Und).String(s))
	case "toUpperCase":
		if isASCII(s) {
			return str(strings.ToUpper(s))
		}
		return str(cases.Upper(language.Und).String(s))
	case "intern":
		return str(s)
	case "hashCode":
		var hash integer
		for _, unit := range toUnits(s) {
			hash = 31*hash + integer(unit)
		}
		return hash
	case "toCharArray", "getBytes":
		m.spend(len(s))
		array := &list{fixed: true}
		for i, units := 0, toUnits(s); name == "toCharArray" && i < len(units); i++ {
			array.items = append(array.items, character(units[i]))
		}
		for i := 0; name == "getBytes" && i < len(s); i++ {
			array.items = append(array.items, integer(int8(s[i])))
		}
		return array
	}
	return nil
}

func (m *machine) callStringWith(s, name, other string) value {
	switch name {
	case "contains":
		return boolean(strings.Contains(s, other))
	case "startsWith":
		return boolean(strings.HasPrefix(s, other))
	case "endsWith":
		return boolean(strings.HasSuffix(s, other))
	case "contentEquals":
		return boolean(s == other)
	case "equalsIgnoreCase":
		return boolean(strings.EqualFold(s, other))
	case "concat":
		m.allot(len(s) + len(other))
		return str(s + other)
	case "matches":
		return m.matches(s, other)
	case "compareToIgnoreCase":
		return compareStrings(strings.ToLower(s), strings.ToLower(other))
	case "compareTo":
		return compareStrings(s, other)
	}
	return nil
}

func compareStrings(a, b string) integer {
	left, right := toUnits(a), toUnits(b)
	for i := range min(len(left), len(right)) {
		if left[i] != right[i] {
			return integer(left[i]) - integer(right[i])
		}
	}
	return integer(len(left) - len(right))
}

func (m *machine) substring(s string, from, to int) str {
	if length := unitCount(s); from < 0 || from > to || to > length {
		m.fail("%d to %d is outside a string of length %d (StringIndexOutOfBoundsException)", from, to, length)
	}
	return str(unitSlice(s, from, to))
}

func (m *machine) search(s string, backwards bool, a args) value {
	var wanted string
	switch first := a[0].(type) {
	case str, character:
		wanted = m.text(first)
	case integer:
		wanted = string(rune(first))
	default:
		return nil
	}
	if len(a) > 1 && !a.fit("oi") {
		return nil
	}
	length := unitCount(s)
	from, to, find := 0, length, strings.Index
	switch {
	case backwards:
		if find = strings.LastIndex; len(a) > 1 {
			to = min(a.int(1)+unitCount(wanted), length)
		}
		if len(a) > 1 && a.int(1) < 0 {
			return integer(-1)
		}
	case len(a) > 1:
		from = min(max(a.int(1), 0), length)
	}
	part := unitSlice(s, from, to)
	at := find(part, wanted)
	if at < 0 {
		return integer(-1)
	}
	return integer(from + unitCount(part[:at]))
}

func (m *machine) join(separator string, items []value) value {
	if slices.ContainsFunc(items, func(v value) bool { return v != nil && v.class() != "String" }) {
		m.fail("join takes only strings (ClassCastException)")
	}
	return str(m.capture(func() {
		for i, item := range items {
			if i > 0 {
				m.write(separator)
			}
			m.writeValue(item)
		}
	}))
}

// format is String.format for %s, %d, %f, %x, %b and %n, with widths and the flags - and 0.
func (m *machine) format(pattern string, a args) value {
	return str(m.capture(func() {
		for {
			before, rest, found := strings.Cut(pattern, "%")
			if m.write(before); !found {
				return
			}
			options := rest[:len(rest)-len(strings.TrimLeft(rest, "-0123456789."))]
			if len(options) == len(rest) || len(options) > len("-000.000") {
				m.fail("%%%s is not a format (IllegalFormatException)", options)
			}
			verb := rest[len(options)]
			if pattern = rest[len(options)+1:]; verb == '%' || verb == 'n' {
				m.write(cmp.Or(map[byte]string{'n': "\n"}[verb], "%"))
				continue
			}
			if len(a) == 0 {
				m.fail("the format has more places than arguments (MissingFormatArgumentException)")
			}
			m.write(m.formatOne("%"+options, verb, a[0]))
			a = a[1:]
		}
	}))
}

func (m *machine) formatOne(options string, verb byte, v value) string {
	_, isInteger := v.(integer)
	switch {
	case verb == 's':
		return fmt.Sprintf(options+"s", m.text(v))
	case verb == 'b':
		return fmt.Sprintf(options+"t", v != boolean(false))
	case verb == 'd' && isWhole(v):
		return fmt.Sprintf(options+"d", toBig(v))
	case (verb == 'x' || verb == 'X') && isInteger:
		return fmt.Sprintf(options+string(verb), uint32(toLong(v)))
	case (verb == 'x' || verb == 'X') && isWhole(v):
		return fmt.Sprintf(options+string(verb), uint64(toLong(v)))
	case verb == 'f' && isNumber(v) && !isWhole(v):
		// Java rounds the shortest decimal form half up, where Go would round the binary one.
		return fmt.Sprintf(options+"f", math.Nextafter(toDouble(v), math.Copysign(math.Inf(1), toDouble(v))))
	}
	m.fail("%s%c cannot format a %s here (IllegalFormatException)", options, verb, orEmpty(v).class())
	return ""
}
