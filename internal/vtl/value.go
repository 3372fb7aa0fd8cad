package vtl

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/gatespec/gatespec/internal/vtl/syntax"
)

// value is a Java object. Nil is null.
type value interface{ class() string }

type (
	str       string
	character uint16
	boolean   bool
	integer   int32
	long      int64
	double    float64
	bigInt    struct{ *big.Int }

	// decimal is a BigDecimal: unscaled times ten to the minus scale.
	decimal struct {
		unscaled *big.Int
		scale    int
	}

	// block is the value of a #define.
	block struct {
		body  syntax.Block
		depth int
	}

	// loop is $foreach.
	loop struct {
		index   int
		hasNext bool
		parent  *loop
	}
)

func (str) class() string       { return "String" }
func (character) class() string { return "Character" }
func (boolean) class() string   { return "Boolean" }
func (integer) class() string   { return "Integer" }
func (long) class() string      { return "Long" }
func (double) class() string    { return "Double" }
func (bigInt) class() string    { return "BigInteger" }
func (decimal) class() string   { return "BigDecimal" }
func (*block) class() string    { return "Block" }
func (*loop) class() string     { return "Loop" }

// text is Java's toString.
func (m *machine) text(v value) string {
	switch v := v.(type) {
	case nil:
		return "null"
	case str:
		return string(v)
	case character:
		return fromUnits([]uint16{uint16(v)})
	case boolean:
		return strconv.FormatBool(bool(v))
	case integer, long:
		return strconv.FormatInt(toLong(v), 10)
	case double:
		return formatDouble(float64(v))
	case bigInt:
		return v.String()
	case decimal:
		return v.String()
	}
	return m.capture(func() { m.writeValue(v) })
}

func (m *machine) writeValue(v value) {
	defer m.nest()()
	m.spend(1)
	switch v := v.(type) {
	case *list:
		switch {
		case v.fromJSON:
			m.writeJSON(v, true)
		case v.fixed: // Java prints an array's address, not its items
			m.write("[Ljava.lang.String;@0")
		default:
			m.writeItems(v, "[", v.items, "]")
		}
	case *view:
		m.writeItems(v, "[", v.items(m), "]")
	case *dict:
		if !v.silent {
			m.writeItems(v, "{", (&view{v, entries}).items(m), "}")
		}
	case *entry:
		m.writeValue(v.key)
		if m.write("="); v.value == value(v.owner) {
			m.write("(this Map)")
		} else {
			m.writeValue(v.value)
		}
	case *block:
		m.render(v)
	case *loop, *iterator, host:
	default:
		m.write(m.text(v))
	}
}

func (m *machine) writeItems(holder value, opener string, items []value, closer string) {
	m.write(opener)
	for i, item := range items {
		if i > 0 {
			m.write(", ")
		}
		if item == holder {
			m.write("(this Collection)")
		} else {
			m.writeValue(item)
		}
	}
	m.write(closer)
}

// equal is Java's equals, for which 1 and 1.0 differ.
func (m *machine) equal(a, b value) bool {
	defer m.nest()()
	m.spend(1)
	if a == nil || b == nil || a.class() != b.class() {
		return a == b
	}
	switch a := a.(type) {
	case str:
		m.spend(len(a) / bytesPerStep)
	case double:
		return math.Float64bits(float64(a)) == math.Float64bits(float64(b.(double)))
	case bigInt, decimal:
		return m.text(a) == m.text(b)
	case *list:
		return a == b || !a.fixed && slices.EqualFunc(a.items, b.(*list).items, m.equal)
	case *entry:
		return m.equal(a.key, b.(*entry).key) && m.equal(a.value, b.(*entry).value)
	case *view:
		others := b.(*view).items(m)
		return len(others) == len(a.owner.entries) && !slices.ContainsFunc(a.items(m), func(v value) bool { return m.indexOf(others, v) < 0 })
	case *dict:
		other := b.(*dict)
		return a == other || len(a.entries) == len(other.entries) && !slices.ContainsFunc(a.entries, func(e *entry) bool {
			match := other.find(m, e.key)
			return match == nil || !m.equal(e.value, match.value)
		})
	}
	return a == b
}

var letters = map[string]byte{"String": 's', "Integer": 'i', "Character": 'c', "List": 'l', "Set": 'l', "Values": 'l'}

// args reads a call's arguments. As in Java, an argument of another type means no such method.
type args []value

// fit reports whether the arguments have these types: s a string, i an int, c a
// character, l a collection, and o anything.
func (a args) fit(signature string) bool {
	if len(a) != len(signature) {
		return false
	}
	for i, v := range a {
		if signature[i] != 'o' && (v == nil || letters[v.class()] != signature[i]) {
			return false
		}
	}
	return true
}

func (a args) str(i int) string { return string(a[i].(str)) }

func (a args) int(i int) int { return int(a[i].(integer)) }

// call invokes a method. It gives nil for null, and for a method that does not exist.
func (m *machine) call(receiver value, name string, a args) value {
	m.spend(1)
	switch {
	case name == "toString" && len(a) == 0:
		return str(m.text(receiver))
	case name == "equals" && len(a) == 1:
		return boolean(m.equal(receiver, a[0]))
	case name == "compareTo" && len(a) == 1 && (isNumber(receiver) || receiver.class() == "Boolean" || receiver.class() == "String") &&
		orEmpty(a[0]).class() != receiver.class():
		m.fail("a %s cannot be compared with a %s (ClassCastException)", receiver.class(), orEmpty(a[0]).class())
	}
	switch v := receiver.(type) {
	case str:
		m.spend(len(v) / bytesPerStep)
		return m.callString(string(v), name, a)
	case *list:
		return m.callList(v, name, a)
	case *view:
		return m.callView(v, name, a)
	case *dict:
		return m.callMap(v, name, a)
	case *entry:
		return v.call(name, a)
	case *iterator:
		return v.call(m, name)
	case *loop:
		return v.call(name)
	case host:
		return v.call(m, name, a)
	case boolean:
		return callBoolean(v, name, a)
	}
	if isNumber(receiver) {
		return m.callNumber(receiver, name, a)
	}
	return nil
}

func (l *loop) call(name string) value {
	switch name {
	case "getIndex":
		return integer(l.index)
	case "getCount":
		return integer(l.index + 1)
	case "hasNext", "getHasNext":
		return boolean(l.hasNext)
	case "isFirst", "getFirst":
		return boolean(l.index == 0)
	case "isLast", "getLast":
		return boolean(!l.hasNext)
	case "getParent":
		if l.parent != nil {
			return l.parent
		}
	case "getTopmost":
		for l.parent != nil {
			l = l.parent
		}
		return l
	case "stop":
		panic(jump{loop: l})
	}
	return nil
}
