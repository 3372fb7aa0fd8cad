package vtl

import (
	"strings"

	"github.com/gatespec/gatespec/internal/vtl/syntax"
)

// evaluate returns the value of an expression. Only a failed calculation gives nil.
func (m *machine) evaluate(expression syntax.Node) value {
	m.spend(1)
	switch n := expression.(type) {
	case *syntax.Reference:
		return m.resolve(n, len(n.Steps))
	case *syntax.String:
		return m.interpolate(n)
	case *syntax.Number:
		return m.parseLiteral(n.Text, n.Integer)
	case *syntax.Bool:
		return boolean(n.Value)
	case *syntax.Group:
		return m.evaluate(n.Inner)
	case *syntax.List:
		return &list{items: m.evaluateAll(n.Items)}
	case *syntax.Map:
		d, items := newDict(), m.evaluateAll(n.Items)
		for i := 0; i < len(items); i += 2 {
			d.put(m, items[i], items[i+1])
		}
		return d
	case *syntax.Range:
		return m.count(m.evaluate(n.From), m.evaluate(n.To))
	case *syntax.Binary:
		if strings.ContainsAny(n.Operator, "+-*/%") {
			left, right := m.evaluate(n.Left), m.evaluate(n.Right)
			m.where = n.Span
			return m.calculate(n.Operator, left, right)
		}
		return boolean(m.test(n))
	case *syntax.Not:
		return boolean(m.test(n))
	}
	return nil
}

func (m *machine) evaluateAll(expressions []syntax.Node) []value {
	values := make([]value, len(expressions))
	for i, expression := range expressions {
		values[i] = m.evaluate(expression)
	}
	return values
}

func (m *machine) interpolate(n *syntax.String) value {
	if n.Parts == nil {
		return str(n.Value)
	}
	text := m.capture(func() { m.run(n.Parts) })
	if n.Padded && text != "" {
		text = text[:len(text)-1]
	}
	return str(text)
}

// capture returns what emit writes.
func (m *machine) capture(emit func()) string {
	outer, inner := m.out, &strings.Builder{}
	m.out = inner
	emit()
	m.out = outer
	return inner.String()
}

func (m *machine) count(from, to value) value {
	if !isNumber(from) || !isNumber(to) {
		return nil
	}
	first, last := int(int32(toLong(from))), int(int32(toLong(to)))
	step := 1
	if last < first {
		step = -1
	}
	m.spend((last-first)*step + 1)
	items := make([]value, 0, (last-first)*step+1)
	for i := first; i != last+step; i += step {
		items = append(items, integer(i))
	}
	return &list{items: items}
}

// test returns the truth of a condition. A variable is true unless it holds
// false, so a missing one is true. A literal or a sum is always false.
func (m *machine) test(expression syntax.Node) bool {
	m.spend(1)
	switch n := expression.(type) {
	case *syntax.Reference:
		return m.evaluate(n) != boolean(false)
	case *syntax.Bool:
		return n.Value
	case *syntax.Group:
		return m.test(n.Inner)
	case *syntax.Not:
		return !m.test(n.Operand)
	case *syntax.Binary:
		switch n.Operator {
		case "&&":
			return m.test(n.Left) && m.test(n.Right)
		case "||":
			return m.test(n.Left) || m.test(n.Right)
		case "==", "!=":
			return m.looselyEqual(m.evaluate(n.Left), m.evaluate(n.Right)) == (n.Operator == "==")
		case "<", ">", "<=", ">=":
			left, right := m.evaluate(n.Left), m.evaluate(n.Right)
			if !isNumber(left) || !isNumber(right) {
				return false
			}
			return inOrder(n.Operator, m.compare(left, right))
		}
	}
	return false
}

// inOrder reports whether the result of a comparison satisfies <, >, <= or >=.
func inOrder(operator string, order int) bool {
	return order < 0 && operator[0] == '<' || order > 0 && operator[0] == '>' || order == 0 && len(operator) == 2
}

// looselyEqual is ==: numbers by value, like types by equals, and others by their text.
func (m *machine) looselyEqual(a, b value) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case isNumber(a) && isNumber(b):
		return m.compare(a, b) == 0
	case a.class() == b.class():
		return m.equal(a, b)
	}
	return m.text(a) == m.text(b)
}

// resolve follows the first steps of a reference. On AWS, whatever is missing is the empty string.
func (m *machine) resolve(n *syntax.Reference, steps int) value {
	v := orEmpty(m.variable(n.Name))
	for _, step := range n.Steps[:steps] {
		switch {
		case step.Index != nil:
			key := m.evaluate(step.Index)
			m.where = n.Span
			v = m.call(v, "get", []value{m.fromEnd(v, key)})
		case step.Call:
			arguments := m.evaluateAll(step.Arguments)
			m.where = step.Span
			v = m.call(v, step.Name, arguments)
		default:
			v = m.property(v, step.Name)
		}
		v = orEmpty(v)
	}
	return v
}

func orEmpty(v value) value {
	if v == nil {
		return str("")
	}
	return v
}

// fromEnd makes a negative index count from the end.
func (m *machine) fromEnd(v, key value) value {
	index, isInteger := key.(integer)
	if !isInteger || index >= 0 {
		return key
	}
	size, sized := m.call(v, "size", nil).(integer)
	if !sized {
		m.fail("a negative index needs a list")
	}
	return index + size
}

func (m *machine) property(v value, name string) value {
	m.spend(1)
	if d, isMap := v.(*dict); isMap {
		return d.get(m, str(name))
	}
	capitalised := strings.ToUpper(name[:1]) + name[1:]
	if result := m.call(v, "get"+capitalised, nil); result != nil {
		return result
	}
	return m.call(v, "is"+capitalised, nil)
}

func (m *machine) assign(target *syntax.Reference, v value) {
	if len(target.Steps) == 0 {
		m.variables[target.Name] = v
		return
	}
	last := target.Steps[len(target.Steps)-1]
	holder := m.resolve(target, len(target.Steps)-1)
	key := value(str(last.Name))
	if last.Index != nil {
		key = m.fromEnd(holder, m.evaluate(last.Index))
	}
	m.where = target.Span
	switch holder := holder.(type) {
	case *dict:
		holder.put(m, key, v)
	case *list:
		m.call(holder, "set", []value{key, v})
	}
}
