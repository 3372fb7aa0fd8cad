package tree

import "slices"

// touch keeps the written form of n before its first change.
func (n *Node) touch() {
	if n.file == nil || n.generated || n.asRead() != n {
		return
	}
	read := *n
	if n.extra != nil {
		read.extra = &extra{anchor: n.extra.anchor, alias: n.extra.alias}
	}
	read.children = slices.Clip(read.children)
	n.children = slices.Clip(n.children)
	n.more().read = &read
}

// change records an edit of n.
func (n *Node) change() {
	n.touch()
	if file := FileOf(n); file != nil {
		file.edits++
	}
}

// adopt makes value a child of n, copying it if it already has a place.
func (n *Node) adopt(key string, value *Node) *Node {
	if value.parent != nil || value.file != nil && value.file.root == value {
		value = Clone(value)
	}
	value.key, value.parent = key, n
	return value
}

// become turns n into an empty collection unless it is one of that kind.
func (n *Node) become(kind Kind) {
	if n.kind != kind {
		Replace(n, &Node{kind: kind})
	}
}

// Replace gives n another value in place.
func Replace(n, value *Node) {
	if value.parent != nil || value.file != nil && value.file.root == value {
		value = Clone(value)
	}
	n.change()
	if value.file != nil {
		keyFile, _ := n.keyOrigin()
		if keyFile == nil {
			n.keyAt = value.keyAt
		} else if keyFile != value.file {
			n.more().keyFile = keyFile
		}
		n.file, n.at, n.generated = value.file, value.at, value.generated
	}
	if n.extra != nil || value.extra != nil {
		n.more().written = value.writtenText()
	}
	n.kind, n.text, n.style, n.children, n.replaced = value.kind, value.text, value.style, value.children, true
	for _, child := range n.children {
		child.parent = n
	}
	n.reindex()
}

// Set puts value under key, at the end of the mapping if the key is new, and
// returns the node now there. A value that has a place already is copied.
func Set(mapping *Node, key string, value *Node) *Node {
	return SetBefore(mapping, nil, key, value)
}

// SetBefore is Set with a new key placed before a sibling, if that is not nil.
func SetBefore(mapping, sibling *Node, key string, value *Node) *Node {
	mapping.become(Map)
	if old := mapping.entry(key); old != nil {
		Replace(old, value)
		return old
	}
	mapping.change()
	value = mapping.adopt(key, value)
	if at := indexOf(mapping.children, sibling); at >= 0 {
		mapping.children = slices.Insert(slices.Clip(mapping.children), at, value)
	} else {
		mapping.children = append(mapping.children, value)
	}
	if mapping.extra != nil && mapping.extra.index != nil {
		mapping.extra.index[key] = value
	} else {
		mapping.reindex()
	}
	return value
}

// SetAfter is Set with a new key placed after a sibling, if that is not nil.
func SetAfter(mapping, sibling *Node, key string, value *Node) *Node {
	if at := indexOf(mapping.children, sibling); at >= 0 && at+1 < len(mapping.children) {
		return SetBefore(mapping, mapping.children[at+1], key, value)
	}
	return Set(mapping, key, value)
}

func indexOf(nodes []*Node, n *Node) int {
	if n == nil {
		return -1
	}
	return slices.Index(nodes, n)
}

// Ensure follows keys from mapping, adding an empty mapping for each one absent.
func Ensure(mapping *Node, keys ...string) *Node {
	for _, key := range keys {
		next := mapping.entry(key)
		if next == nil {
			next = Set(mapping, key, NewMap())
		}
		mapping = next
	}
	return mapping
}

// Append adds an item to a list and returns the node now there.
func Append(list, item *Node) *Node {
	list.become(List)
	list.change()
	item = list.adopt("", item)
	list.children = append(list.children, item)
	return item
}

// Remove takes n out of its parent. It does nothing to a nil or removed node.
func Remove(n *Node) {
	if parent := n.Parent(); parent != nil {
		RemoveFunc(parent, func(child *Node) bool { return child == n })
	}
}

// RemoveFunc takes out the children of parent that drop selects.
func RemoveFunc(parent *Node, drop func(*Node) bool) {
	kept := make([]*Node, 0, len(Children(parent)))
	for _, child := range Children(parent) {
		if !drop(child) {
			kept = append(kept, child)
		} else if parent.extra != nil {
			delete(parent.extra.index, child.key)
		}
	}
	if len(kept) < len(Children(parent)) {
		parent.change()
		parent.children = kept
	}
}

// Rename changes the key of n. It reports false if a sibling has that key.
func Rename(n *Node, key string) bool {
	if other := n.parent.entry(key); other != nil {
		return other == n
	}
	n.change()
	if more := n.parent.extra; more != nil && more.index != nil {
		delete(more.index, n.key)
		more.index[key] = n
	}
	n.key = key
	return true
}

// Merge lays over on top of base: mappings merge key by key, and anything else replaces.
// With appending set, lists are joined.
func Merge(base, over *Node, appending bool) {
	switch {
	case base.kind == Map && over.kind == Map && !IsIntrinsic(base) && !IsIntrinsic(over):
		for _, entry := range over.children {
			if own := base.entry(entry.key); own != nil {
				Merge(own, entry, appending)
			} else {
				Set(base, entry.key, entry)
			}
		}
	case appending && base.kind == List && over.kind == List:
		for _, item := range over.children {
			Append(base, item)
		}
	case !Equal(base, over):
		Replace(base, Clone(over))
	}
}
