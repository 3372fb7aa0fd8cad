package vtl

import "slices"

// dict is a java.util.Map that keeps its order.
type dict struct {
	entries []*entry
	byName  map[str]*entry
	changes int
	// silent maps print nothing, as those inside $context do.
	silent bool
	// rewritten is the first key that was put twice, which is fatal in an override.
	rewritten value
}

type entry struct {
	key, value value
	owner      *dict
}

// view is the live keySet, values or entrySet of a map.
type view struct {
	owner *dict
	part  part
}

type part int

const (
	keys part = iota
	values
	entries
)

func (*dict) class() string  { return "Map" }
func (*entry) class() string { return "Entry" }

func (v *view) class() string {
	if v.part == values {
		return "Values"
	}
	return "Set"
}

func newDict() *dict { return &dict{byName: map[str]*entry{}} }

func (d *dict) find(m *machine, key value) *entry {
	if name, isString := key.(str); isString {
		m.spend(len(name) / bytesPerStep)
		return d.byName[name]
	}
	for _, e := range d.entries {
		if m.equal(e.key, key) {
			return e
		}
	}
	return nil
}

func (d *dict) get(m *machine, key value) value {
	if e := d.find(m, key); e != nil {
		return e.value
	}
	return nil
}

// put returns the value that it replaces.
func (d *dict) put(m *machine, key, v value) (old value) {
	if e := d.find(m, key); e != nil {
		if old, e.value = e.value, v; d.rewritten == nil {
			d.rewritten = key
		}
		return old
	}
	m.spend(2)
	e := &entry{key, v, d}
	if name, isString := key.(str); isString {
		d.byName[name] = e
	}
	d.entries, d.changes = append(d.entries, e), d.changes+1
	return nil
}

func (d *dict) remove(m *machine, e *entry) {
	m.spend(len(d.entries) / 4)
	d.entries, d.changes = slices.DeleteFunc(d.entries, func(other *entry) bool { return other == e }), d.changes+1
	if name, isString := e.key.(str); isString {
		delete(d.byName, name)
	}
}

func (v *view) items(m *machine) []value {
	m.spend(len(v.owner.entries) / 2)
	items := make([]value, len(v.owner.entries))
	for i, e := range v.owner.entries {
		items[i] = [...]value{keys: e.key, values: e.value, entries: e}[v.part]
	}
	return items
}

func (m *machine) callView(v *view, name string, a args) value {
	items := v.items(m)
	if name != "remove" || !a.fit("o") {
		return m.callCollection(v, items, name, a)
	}
	at := m.indexOf(items, a[0])
	if at >= 0 {
		v.owner.remove(m, v.owner.entries[at])
	}
	return boolean(at >= 0)
}

func (e *entry) call(name string, a args) (result value) {
	switch {
	case name == "getKey" && a.fit(""):
		return e.key
	case name == "getValue" && a.fit(""):
		return e.value
	case name == "setValue" && a.fit("o"):
		result, e.value = e.value, a[0]
	}
	return result
}

func (m *machine) callMap(d *dict, name string, a args) value {
	if len(a) == 0 {
		return d.callPlain(name)
	}
	if other, isMap := a[0].(*dict); name == "putAll" && isMap {
		for _, e := range slices.Clone(other.entries) {
			d.put(m, e.key, e.value)
		}
		return nil
	}
	e := d.find(m, a[0])
	switch {
	case name == "containsKey" && a.fit("o"):
		return boolean(e != nil)
	case name == "containsValue" && a.fit("o"):
		return boolean(m.indexOf((&view{d, values}).items(m), a[0]) >= 0)
	case a.fit("oo") && (name == "put" || name == "putIfAbsent" && (e == nil || e.value == nil) || name == "replace" && e != nil):
		return d.put(m, a[0], a[1])
	case name == "getOrDefault" && a.fit("oo") && e == nil:
		return a[1]
	case e == nil:
	case name == "remove" && a.fit("o"):
		d.remove(m, e)
		return e.value
	case name == "get" && a.fit("o"), (name == "getOrDefault" || name == "putIfAbsent") && a.fit("oo"):
		return e.value
	}
	return nil
}

func (d *dict) callPlain(name string) value {
	switch name {
	case "size":
		return integer(len(d.entries))
	case "isEmpty":
		return boolean(len(d.entries) == 0)
	case "keySet":
		return &view{d, keys}
	case "values":
		return &view{d, values}
	case "entrySet":
		return &view{d, entries}
	case "clear":
		d.entries, d.byName, d.changes = nil, map[str]*entry{}, d.changes+1
	}
	return nil
}
