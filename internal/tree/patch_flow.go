package tree

import "strings"

// This file edits JSON, and YAML's [...] and {...}.

// writesJSON reports whether new text inside parent should look like JSON.
func (p *patcher) writesJSON(parent *Node) bool {
	if p.Format == JSON {
		return true
	}
	if parent.kind != Map || len(parent.children) == 0 {
		return false
	}
	first := p.entryStart(parent, 0)
	_, startsLine := p.indentBefore(first)
	return p.scan[first] == '"' && startsLine
}

// ownLines returns the indentation of a collection's entries, if each has a line.
func (p *patcher) ownLines(parent *Node) (string, bool) {
	return p.indentBefore(p.entryStart(parent, len(parent.children)-1))
}

func (p *patcher) rewriteFlow(n *Node, where place) {
	read := n.asRead()
	e := p.emitter()
	start, end := int(read.at), p.end(read)
	if where.parent != nil && where.parent.kind == Map && read.kind == Null && read.text == "" {
		start, end = p.entryKeyEnd(read), p.flowEntryEnd(read)
		e.WriteString(": ")
	}
	if anchor := read.anchorName(); anchor != "" {
		e.WriteString("&" + anchor + " ")
	}
	indent, multiline := "", p.layout.multiline
	if where.parent != nil {
		indent, multiline = p.ownLines(where.parent)
	}
	if where.parent == nil || p.writesJSON(where.parent) {
		e.json(n, indent, !multiline)
	} else {
		e.flow(n)
	}
	p.splice(start, end, e.String())
}

func (p *patcher) flowGap(parent *Node, g gap) {
	indent, multiline := p.ownLines(parent)
	separator := p.layout.comma
	if multiline {
		separator = "," + p.layout.eol + indent
	}
	var entries []string
	for _, n := range g.added {
		e := p.emitter()
		if p.writesJSON(parent) {
			e.jsonEntry(n, indent, !multiline)
		} else {
			e.flowEntry(n)
		}
		entries = append(entries, e.String())
	}
	text := strings.Join(entries, separator)
	if g.before < 0 {
		if text != "" {
			text += separator
		}
		p.splice(p.entryStart(parent, 0), p.entryStart(parent, g.after), text)
		return
	}
	if text != "" {
		text = separator + text
	}
	p.splice(p.flowEntryEnd(parent.children[g.before]), p.flowEntryEnd(parent.children[g.after-1]), text)
}
