package vtl

import (
	"slices"
	"strings"

	"github.com/gatespec/gatespec/internal/vtl/jsonpath"
)

// selectPath returns what a JSONPath finds, and whether it found anything. An
// indefinite path always finds a list.
func (m *machine) selectPath(path jsonpath.Path, root, current value) (value, bool) {
	found := []value{root}
	if path.Relative {
		found[0] = current
	}
	for i, step := range path.Steps {
		var next []value
		for _, v := range found {
			if len(step.Names) > 1 && i == len(path.Steps)-1 && !step.Scan {
				next = append(next, m.pick(v, step.Names)...)
			} else {
				next = m.applyStep(next, step, v, root)
			}
		}
		found = next
	}
	switch {
	case !path.Definite() || len(found) > 1:
		return &list{items: found, fromJSON: true}, true
	case len(found) == 0:
		return nil, false
	}
	return found[0], true
}

// pick is a final ['a','b'], which gives an object with those keys.
func (m *machine) pick(v value, names []string) []value {
	d, isMap := v.(*dict)
	if !isMap {
		return nil
	}
	picked := newDict()
	for _, name := range names {
		if e := d.find(m, str(name)); e != nil {
			picked.put(m, e.key, e.value)
		}
	}
	return []value{picked}
}

func (m *machine) children(v value) []value {
	switch v := v.(type) {
	case *dict:
		return (&view{v, values}).items(m)
	case *list:
		return v.items
	}
	return nil
}

func (m *machine) applyStep(found []value, step jsonpath.Step, v, root value) []value {
	before := len(found)
	d, isMap := v.(*dict)
	l, isList := v.(*list)
	switch {
	case step.Function != "":
		if isMap || isList {
			found = append(found, m.call(v, "size", nil))
		}
	case step.Names != nil:
		for i := 0; isMap && i < len(step.Names); i++ {
			if e := d.find(m, str(step.Names[i])); e != nil {
				found = append(found, e.value)
			}
		}
	case step.Filter != nil:
		candidates := m.children(v)
		if isMap { // on an object the filter tests the object itself
			candidates = []value{v}
		}
		for i := 0; (isMap || !step.Scan) && i < len(candidates); i++ {
			if m.passes(step.Filter, root, candidates[i]) {
				found = append(found, candidates[i])
			}
		}
	case step.Indexes == nil && step.Slice == nil:
		found = append(found, m.children(v)...)
	case isList:
		found = append(found, selectItems(step, l.items)...)
	}
	m.spend(1 + len(found) - before)
	if step.Scan {
		for _, child := range m.children(v) {
			found = m.applyStep(found, step, child, root)
		}
	}
	return found
}

func selectItems(step jsonpath.Step, items []value) []value {
	fromEnd := func(index int) int {
		if index < 0 {
			return index + len(items)
		}
		return index
	}
	var selected []value
	for _, index := range step.Indexes {
		if index = fromEnd(index); index >= 0 && index < len(items) {
			selected = append(selected, items[index])
		}
	}
	if step.Slice == nil {
		return selected
	}
	bounds := [2]int{0, len(items)}
	for i, bound := range step.Slice {
		if bound != nil {
			bounds[i] = min(max(fromEnd(*bound), 0), len(items))
		}
	}
	return items[bounds[0]:max(bounds[0], bounds[1])]
}

func (m *machine) operand(o jsonpath.Operand, root, current value) (value, bool) {
	if o.Path != nil {
		return m.selectPath(*o.Path, root, current)
	}
	return m.parseJSON(o.Text, nil), true
}

func (m *machine) passes(f *jsonpath.Filter, root, current value) bool {
	m.spend(1)
	holds := func(inner *jsonpath.Filter) bool { return m.passes(inner, root, current) }
	switch f.Operator {
	case "!":
		return !holds(f.Operands[0])
	case "||":
		return slices.ContainsFunc(f.Operands, holds)
	case "&&":
		return !slices.ContainsFunc(f.Operands, func(inner *jsonpath.Filter) bool { return !holds(inner) })
	}
	left, present := m.operand(f.Left, root, current)
	switch f.Operator {
	case "":
		return present
	case "=~":
		return present && strings.HasPrefix(f.Right.Text, "/") && m.matches(m.text(left), f.Right.Text[1:len(f.Right.Text)-1]) == boolean(true)
	}
	right, alsoPresent := m.operand(f.Right, root, current)
	if !present || !alsoPresent {
		return f.Operator == "!=" || f.Operator == "nin"
	}
	return m.relate(f.Operator, left, right)
}

func (m *machine) relate(operator string, left, right value) bool {
	among := func(v, collection value) bool {
		return slices.ContainsFunc(m.children(collection), func(item value) bool { return m.looselyEqual(item, v) })
	}
	a, leftText := left.(str)
	b, rightText := right.(str)
	size := len(m.children(left)) + unitCount(string(a))
	switch operator {
	case "==", "!=":
		return m.looselyEqual(left, right) == (operator == "==")
	case "in", "nin":
		return among(left, right) == (operator == "in")
	case "contains":
		return among(right, left) || leftText && rightText && strings.Contains(string(a), string(b))
	case "size":
		return right == integer(size)
	case "empty":
		return right == boolean(size == 0)
	}
	var order int
	switch {
	case isNumber(left) && isNumber(right):
		order = m.compare(left, right)
	case leftText && rightText:
		order = int(compareStrings(string(a), string(b)))
	default:
		return false
	}
	return inOrder(operator, order)
}
