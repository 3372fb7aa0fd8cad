package vtl

import (
	"slices"

	"github.com/gatespec/gatespec/internal/tree"
)

// Overrides is what templates set in $context.requestOverride and $context.responseOverride.
// A name may repeat, since a list gives several values.
type Overrides struct {
	Path, Query, Header, ResponseHeader []Param
	// Status is empty if it was not set.
	Status string
	// Twice names a parameter that was overridden twice, for which API Gateway answers 5XX.
	Twice string
}

// variable returns a template's own variable, or else one of API Gateway's, made on first use.
func (m *machine) variable(name string) value {
	if v := m.variables[name]; v != nil {
		return v
	}
	switch name {
	case "input", "util":
		return host(name)
	case "context":
		if m.context == nil {
			m.context = m.newContext()
		}
		return m.context
	case "stageVariables":
		m.variables[name] = m.dictOf(m.request.StageVariables)
	case "method":
		method := newDict()
		method.put(m, str("request"), m.parameters())
		m.variables[name] = method
	}
	return m.variables[name]
}

func (m *machine) fromTree(n *tree.Node) value {
	switch n.Kind() {
	case tree.Map:
		d := newDict()
		d.silent = true
		for _, entry := range n.Entries() {
			d.put(m, str(entry.Key()), m.fromTree(entry))
		}
		return d
	case tree.List:
		l := &list{}
		for _, item := range n.Items() {
			l.items = append(l.items, m.fromTree(item))
		}
		return l
	case tree.Number:
		return m.parseJSON(tree.JSONNumber(n.Text()), nil)
	case tree.Bool:
		return boolean(tree.IsTrue(n))
	case tree.String:
		return str(n.Text())
	}
	return nil
}

// groups pairs each map of overrides with its place in $context.
func (o *Overrides) groups() []overrideGroup {
	return []overrideGroup{
		{"requestOverride", "path", &o.Path}, {"requestOverride", "querystring", &o.Query}, {"requestOverride", "header", &o.Header},
		{"responseOverride", "header", &o.ResponseHeader},
	}
}

type overrideGroup struct {
	side, name string
	params     *[]Param
}

func (m *machine) child(d *dict, name string) *dict {
	child, exists := d.get(m, str(name)).(*dict)
	if !exists {
		child = newDict()
		child.silent = true
		d.put(m, str(name), child)
	}
	return child
}

func (m *machine) newContext() *dict {
	context, isMap := m.fromTree(m.request.Context).(*dict)
	if !isMap {
		context = newDict()
		context.silent = true
	}
	for _, group := range m.request.Overrides.groups() {
		d := m.child(m.child(context, group.side), group.name)
		for _, p := range *group.params {
			switch old := d.get(m, str(p.Name)).(type) {
			case nil:
				d.put(m, str(p.Name), str(p.Value))
			case *list:
				old.items = append(old.items, str(p.Value))
			default:
				d.put(m, str(p.Name), &list{items: []value{old, str(p.Value)}})
			}
		}
		d.rewritten = nil
	}
	if status := m.request.Overrides.Status; status != "" {
		m.child(context, "responseOverride").put(m, str("status"), m.parseJSON(status, nil))
	}
	return context
}

func (m *machine) overrides() Overrides {
	if m.context == nil {
		return m.request.Overrides
	}
	var o Overrides
	for _, group := range o.groups() {
		d := m.child(m.child(m.context, group.side), group.name)
		for _, e := range d.entries {
			items := []value{e.value}
			if l, isList := e.value.(*list); isList {
				items = slices.Clone(l.items)
			}
			for _, item := range items {
				*group.params = append(*group.params, Param{m.text(e.key), wellFormed(m.text(orEmpty(item)))})
			}
		}
		if d.rewritten != nil {
			o.Twice = group.side + "." + group.name + "." + m.text(d.rewritten)
		}
	}
	o.Status = m.text(orEmpty(m.child(m.context, "responseOverride").get(m, str("status"))))
	return o
}
