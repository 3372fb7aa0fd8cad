package tree

import (
	"cmp"
	"slices"
	"strings"
)

// patcher compares each node with its written form and lists the splices that
// bring the text up to date. It visits nodes in the order of the text.
type patcher struct {
	*File
	layout  layout
	splices []splice
	// anchored holds the nodes whose anchor stays in the text. An alias stays
	// only if its anchor does and both still hold the same data.
	anchored map[*Node]bool
}

type splice struct {
	start, end int
	text       string
}

// place says where a value stands.
type place struct {
	parent *Node // as read
	index  int   // among the parent's written children
}

func (f *File) patch(l layout) string {
	p := patcher{File: f, layout: l, anchored: map[*Node]bool{}}
	p.value(f.root, place{})
	slices.SortStableFunc(p.splices, func(a, b splice) int { return cmp.Compare(a.start, b.start) })
	size := len(f.text)
	for _, s := range p.splices {
		size += len(s.text)
	}
	var out strings.Builder
	out.Grow(size)
	at := 0
	for _, s := range p.splices {
		out.WriteString(f.text[at:max(at, s.start)])
		out.WriteString(s.text)
		at = max(at, s.start, s.end)
	}
	out.WriteString(f.text[at:])
	return out.String()
}

func (p *patcher) splice(start, end int, text string) {
	p.splices = append(p.splices, splice{start, end, text})
}

func (p *patcher) emitter() *emitter { return &emitter{layout: p.layout} }

func (p *patcher) value(n *Node, where place) {
	read := n.asRead()
	if read.key != n.key {
		p.renameKey(n, where)
	}
	switch target := read.aliasOf(); {
	case target != nil:
		if !p.anchored[target] || !Equal(n, target) {
			p.rewrite(n, where)
		}
		return
	case p.mustRewrite(n):
		p.rewrite(n, where)
	case read.style == styleShortTag:
		p.value(n.children[0], where)
	case read == n:
		for i, child := range n.children {
			p.value(child, place{n, i})
		}
	case n.isCollection():
		p.collection(n, where)
	}
	if read.anchorName() != "" {
		p.anchored[n] = true
	}
}

func (p *patcher) mustRewrite(n *Node) bool {
	read := n.asRead()
	switch {
	case n.replaced:
		return n.isCollection() || read.isCollection() || n.kind != read.kind || n.text != read.text
	case read.style == styleShortTag:
		only := read.children[0]
		return len(n.children) != 1 || n.children[0] != only || only.key != only.asRead().key || p.mustRewrite(only)
	case read == n || !n.isCollection():
		return false
	}
	return (len(n.children) == 0) != (len(read.children) == 0) || read.style == styleFlow && !p.hasBrackets(read)
}

func (p *patcher) renameKey(n *Node, where place) {
	read := n.asRead()
	_, start := p.skipProperties(int(read.keyAt))
	e := p.emitter()
	switch written := p.scan[start:]; {
	case strings.HasPrefix(written, `"`):
		e.doubleQuoted(n.key, p.Format)
	case strings.HasPrefix(written, "'"):
		e.yamlString(n.key, styleSingle, nil, false)
	default:
		e.key(n.key, where.parent.style == styleFlow)
	}
	p.splice(start, p.entryKeyEnd(read), e.String())
}

// rewrite replaces the whole text of a value.
func (p *patcher) rewrite(n *Node, where place) {
	read := n.asRead()
	switch {
	case where.parent == nil && p.Format == YAML:
		text, _ := Emit(n, YAML) // a failure shows when the result is read back
		p.splice(int(read.at), p.end(read), strings.ReplaceAll(strings.TrimSuffix(text, "\n"), "\n", p.layout.eol))
	case where.parent == nil || where.parent.style == styleFlow:
		p.rewriteFlow(n, where)
	default:
		p.rewriteBlock(n, where)
	}
}

// gap is what changes between two written entries that stay.
type gap struct {
	before, after int // the written entries around it; -1 and len at the edges
	added         []*Node
}

func (g gap) removes() bool { return g.after-g.before > 1 }

// collection brings a mapping or list with added or removed entries up to date.
func (p *patcher) collection(n *Node, where place) {
	read := n.asRead()
	position := make(map[*Node]int, len(read.children))
	for i, child := range read.children {
		position[child] = i
	}
	merged, mergeAt := p.mergedEntries(n)
	live := make([]bool, len(read.children))
	added := map[int][]*Node{} // by the written entry that they follow
	last := -1
	for _, child := range n.children {
		if i, written := position[child]; written {
			live[i], last = true, i
		} else if source := merged[child.key]; source != nil && Equal(child, source) {
			last = max(last, mergeAt)
		} else {
			if source != nil {
				last = max(last, mergeAt)
			}
			added[last] = append(added[last], child)
		}
	}
	stays := func(i int) bool {
		child := read.children[i]
		if child.isMerge() {
			return merged != nil
		}
		// An overridden duplicate stays for as long as the entry that overrides it.
		at, written := position[n.entry(child.key)]
		return live[i] || written && at > i && read.children[at].asRead().key == child.key && child.asRead() == child
	}
	if len(read.children) > 0 && !slices.Contains(live, true) && merged == nil && read.style == styleFlow {
		p.rewrite(n, where)
		return
	}
	g := gap{before: -1}
	for i := 0; i <= len(read.children); i++ {
		if i < len(read.children) && !stays(i) {
			continue
		}
		if g.after, g.added = i, added[g.before]; len(g.added) > 0 || g.removes() {
			if read.style == styleFlow {
				p.flowGap(read, g)
			} else {
				p.blockGap(read, g)
			}
		}
		if g.before = i; i < len(read.children) && (live[i] || read.children[i].isMerge()) {
			p.keep(read.children[i], place{read, i})
		}
	}
}

func (p *patcher) keep(child *Node, where place) {
	if !child.isMerge() {
		p.value(child, where)
		return
	}
	for n := range child.All() {
		p.anchored[n] = n.anchorName() != ""
	}
}

// mergedEntries returns what the << entries of n will supply, and where the
// last one stands. It returns nil if they cannot stay: an anchor is gone, or
// one now holds a key that n must not have.
func (p *patcher) mergedEntries(n *Node) (map[string]*Node, int) {
	merged, at := map[string]*Node{}, -1
	for i, child := range n.asRead().children {
		if !child.isMerge() {
			continue
		}
		at = i
		for _, source := range mergeSources(child) {
			if target := source.aliasOf(); target != nil {
				if source = target; !p.anchored[target] || target.kind != Map {
					return nil, -1
				}
			}
			for _, entry := range source.children {
				if n.entry(entry.key) == nil {
					return nil, -1
				}
				if merged[entry.key] == nil {
					merged[entry.key] = entry
				}
			}
		}
	}
	if at < 0 {
		return nil, -1
	}
	return merged, at
}
