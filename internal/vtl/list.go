package vtl

import "slices"

// list is a java.util.List or an array.
type list struct {
	items []value
	// fromJSON lists print as JSON, and fixed ones are arrays, which cannot grow.
	fromJSON, fixed bool
	changes         int
}

func (l *list) class() string {
	if l.fixed {
		return "Array"
	}
	return "List"
}

// iterator walks a collection, and fails as Java's does if that changes meanwhile.
type iterator struct {
	size    func() int
	item    func(int) value
	changes *int
	seen    int
	at      int
}

func (*iterator) class() string { return "Iterator" }

func (it *iterator) hasNext() bool { return it.at != it.size() }

func (it *iterator) next(m *machine) value {
	if *it.changes != it.seen {
		m.fail("the collection was changed inside a loop over it (ConcurrentModificationException)")
	}
	if it.at >= it.size() {
		m.fail("the iterator has no more items")
	}
	it.at++
	return it.item(it.at - 1)
}

func (it *iterator) call(m *machine, name string) value {
	switch name {
	case "hasNext":
		return boolean(it.hasNext())
	case "next":
		return it.next(m)
	}
	return nil
}

// iterate returns an iterator over v, or nil if v is no collection.
func (m *machine) iterate(v value) *iterator {
	switch v := v.(type) {
	case *iterator:
		return v
	case *list:
		return &iterator{func() int { return len(v.items) }, func(i int) value { return v.items[i] }, &v.changes, v.changes, 0}
	case *dict:
		return m.iterate(&view{v, values})
	case *view:
		items := v.items(m)
		return &iterator{func() int { return len(items) }, func(i int) value { return items[i] }, &v.owner.changes, v.owner.changes, 0}
	}
	return nil
}

func (m *machine) itemsOf(collection value) []value {
	if v, isView := collection.(*view); isView {
		return v.items(m)
	}
	return collection.(*list).items
}

func (m *machine) indexOf(items []value, wanted value) int {
	return slices.IndexFunc(items, func(item value) bool { return m.equal(item, wanted) })
}

func (m *machine) checkIndex(index, size int) int {
	if index < 0 || index >= size {
		m.fail("index %d is out of bounds (IndexOutOfBoundsException)", index)
	}
	return index
}

// callCollection has the methods that read any collection.
func (m *machine) callCollection(receiver value, items []value, name string, a args) value {
	switch {
	case name == "size" && a.fit(""):
		return integer(len(items))
	case name == "isEmpty" && a.fit(""):
		return boolean(len(items) == 0)
	case name == "contains" && a.fit("o"):
		return boolean(m.indexOf(items, a[0]) >= 0)
	case name == "containsAll" && a.fit("l"):
		return boolean(!slices.ContainsFunc(m.itemsOf(a[0]), func(v value) bool { return m.indexOf(items, v) < 0 }))
	case name == "iterator" && a.fit(""):
		return m.iterate(receiver)
	case name == "toArray" && a.fit(""):
		m.spend(len(items))
		return &list{items: slices.Clone(items), fixed: true}
	}
	return nil
}

func (m *machine) callList(l *list, name string, a args) value {
	switch {
	case name == "get" && a.fit("i"):
		return l.items[m.checkIndex(a.int(0), len(l.items))]
	case name == "set" && a.fit("io"):
		old := l.items[m.checkIndex(a.int(0), len(l.items))]
		l.items[a.int(0)] = a[1]
		return old
	case name == "indexOf" && a.fit("o"):
		return integer(m.indexOf(l.items, a[0]))
	case name == "lastIndexOf" && a.fit("o"):
		at := len(l.items) - 1
		for at >= 0 && !m.equal(l.items[at], a[0]) {
			at--
		}
		return integer(at)
	case name == "subList" && a.fit("ii"):
		to := m.checkIndex(a.int(1), len(l.items)+1)
		m.spend(to)
		return &list{items: slices.Clone(l.items[m.checkIndex(a.int(0), to+1):to])}
	case slices.Contains([]string{"add", "addAll", "remove", "removeAll", "retainAll", "clear"}, name):
		return m.changeList(l, name, a)
	}
	return m.callCollection(l, l.items, name, a)
}

func (m *machine) changeList(l *list, name string, a args) (result value) {
	size := len(l.items)
	insert := func(at int, items ...value) {
		m.spend(len(items) + (size-m.checkIndex(at, size+1))/bytesPerStep)
		l.items = slices.Insert(l.items, at, slices.Clone(items)...)
	}
	switch {
	case name == "add" && a.fit("o"):
		insert(size, a[0])
	case name == "add" && a.fit("io"):
		insert(a.int(0), a[1])
		result = str("")
	case name == "addAll" && a.fit("l"):
		insert(size, m.itemsOf(a[0])...)
	case name == "addAll" && a.fit("il"):
		insert(a.int(0), m.itemsOf(a[1])...)
	case name == "remove" && a.fit("i"):
		m.spend(size / bytesPerStep)
		result = orEmpty(l.items[m.checkIndex(a.int(0), size)])
		l.items = slices.Delete(l.items, a.int(0), a.int(0)+1)
	case name == "remove" && a.fit("o"):
		if at := m.indexOf(l.items, a[0]); at >= 0 {
			l.items = slices.Delete(l.items, at, at+1)
		}
	case (name == "removeAll" || name == "retainAll") && a.fit("l"):
		others := m.itemsOf(a[0])
		l.items = slices.DeleteFunc(slices.Clone(l.items), func(v value) bool { return (m.indexOf(others, v) >= 0) == (name == "removeAll") })
	case name == "clear" && a.fit(""):
		l.items, result = nil, str("")
	default:
		return nil
	}
	if len(l.items) != size {
		if l.changes++; l.fixed {
			m.fail("an array, such as the result of split, cannot change its size (UnsupportedOperationException)")
		}
	}
	if result == nil {
		return boolean(len(l.items) != size)
	}
	return result
}
