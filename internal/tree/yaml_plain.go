package tree

import (
	"strings"
	"unicode/utf8"
)

// plainReader reads the YAML that tools write, several times faster than
// yaml.v3: block collections, literal blocks, and values that end on their own
// line. At anything else, a mistake included, it gives up and yaml.v3 reads the
// file. A fuzz test holds it to exactly the tree that yaml.v3 gives.
type plainReader struct {
	*File
	arena
	// at is the next byte, and line and end bound its line. Indent is -1 at the end of the text.
	at, line, end, indent int
}

// giveUp unwinds the reader.
type giveUp struct{}

func need(condition bool) {
	if !condition {
		panic(giveUp{})
	}
}

// readPlainYAML reports whether it has set the root.
func (f *File) readPlainYAML() (done bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (giveUp{}) {
			panic(cause)
		}
	}()
	need(hasPlainCharacters(f.text))
	r := &plainReader{File: f, arena: arena{file: f}}
	if r.seek(0); r.indent == 0 && r.rest() == "---" {
		r.finishLine(r.end)
	}
	need(r.indent >= 0)
	root := r.newNode(nil)
	root.keyAt = int32(r.at)
	r.collection(root, 0)
	need(r.indent < 0)
	f.root = root
	return true
}

func hasPlainCharacters(text string) bool {
	for at := 0; at < len(text); at++ {
		switch c := text[at]; {
		case c >= ' ' && c < 0x7f, c == '\n', c == '\r' && strings.HasPrefix(text[at+1:], "\n"):
		default:
			r, size := utf8.DecodeRuneInString(text[at:])
			if r < 0xa0 || r == 0x2028 || r == 0x2029 || r == 0xfeff || r >= 0xfffd && r <= 0xffff || r > 0xfffff {
				return false
			}
			at += size - 1
		}
	}
	return true
}

func (r *plainReader) rest() string { return r.text[r.at:r.end] }

func (r *plainReader) skipSpaces() {
	for r.at < r.end && r.text[r.at] == ' ' {
		r.at++
	}
}

// enter moves to the first text of the line that starts at an offset, and returns the start of the next.
func (r *plainReader) enter(start int) (next int) {
	r.at, r.line, r.end, next = start, start, len(r.text), len(r.text)
	if length := strings.IndexByte(r.text[start:], '\n'); length >= 0 {
		r.end, next = start+len(strings.TrimSuffix(r.text[start:start+length], "\r")), start+length+1
	}
	r.skipSpaces()
	r.indent = r.at - start
	return next
}

// seek moves to the first line from start that is neither blank nor a comment.
func (r *plainReader) seek(start int) {
	for start < len(r.text) {
		if start = r.enter(start); r.at < r.end && r.text[r.at] != '#' {
			return
		}
	}
	r.at, r.end, r.indent = len(r.text), len(r.text), -1
}

// atLineEnd passes spaces, and reports whether at most a comment is left.
func (r *plainReader) atLineEnd() bool {
	r.skipSpaces()
	return r.at == r.end || r.text[r.at] == '#' && r.text[r.at-1] == ' '
}

func (r *plainReader) finishLine(from int) {
	r.at = from
	need(r.atLineEnd())
	r.seek(r.end)
}

func (r *plainReader) atIndicator(c byte) bool {
	return r.at < r.end && r.text[r.at] == c && (r.at+1 == r.end || r.text[r.at+1] == ' ')
}

// collection reads the block mapping or list that starts here.
func (r *plainReader) collection(n *Node, depth int) {
	need(depth < MaxDepth)
	column, first := r.at-r.line, len(r.stack)
	n.kind, n.style, n.at = Map, styleBlock, int32(r.at)
	if r.atIndicator('-') {
		n.kind = List
	}
	for more := true; more; more = r.indent == column && (n.kind == Map || r.atIndicator('-')) {
		child := r.push(n)
		if n.kind == List {
			r.item(child, column, depth+1)
		} else {
			r.key(child, false)
			r.blockValue(child, column, depth+1)
		}
	}
	need(r.indent <= column)
	r.adoptSince(n, first)
	r.settle(n)
}

func (r *plainReader) item(n *Node, column, depth int) {
	r.at++
	need(!r.atLineEnd())
	start := r.at
	n.keyAt = int32(start)
	nested := r.atIndicator('-')
	if c := r.text[start]; !nested && c != '|' && c != '[' && c != '{' {
		r.scalar(&Node{}, false)
		nested, r.at = r.atIndicator(':'), start
	}
	if nested {
		r.collection(n, depth)
	} else {
		r.blockValue(n, column, depth)
	}
}

func (r *plainReader) key(n *Node, inFlow bool) {
	var key Node
	r.scalar(&key, inFlow)
	const longest = 1000 // YAML allows 1024
	need(r.atIndicator(':') && key.text != "<<" && r.at-int(key.at) < longest)
	n.key, n.keyAt = key.text, key.at
	r.at++
}

// blockValue reads what follows a colon or a dash, and moves to the next line with text.
func (r *plainReader) blockValue(n *Node, column, depth int) {
	n.at = int32(r.at)
	switch {
	case !r.atLineEnd() && r.text[r.at] == '|':
		r.literal(n, column)
	case !r.atLineEnd():
		r.flowValue(n, false, depth)
		r.finishLine(r.at)
	default:
		n.kind, n.style = Null, stylePlain
		if r.seek(r.end); r.indent > column || r.indent == column && r.atIndicator('-') {
			r.collection(n, depth)
		}
	}
}

// flowValue reads a value that ends on this line.
func (r *plainReader) flowValue(n *Node, inFlow bool, depth int) {
	need(r.at < r.end && depth < MaxDepth)
	closer := "]"
	switch n.kind = List; r.text[r.at] {
	case '{':
		n.kind, closer = Map, "}"
	case '[':
	default:
		if r.scalar(n, inFlow); n.style == stylePlain {
			n.setPlain()
		}
		return
	}
	n.style, n.at = styleFlow, int32(r.at)
	first := len(r.stack)
	r.at++
	for r.skipSpaces(); !strings.HasPrefix(r.rest(), closer); r.skipSpaces() {
		if len(r.stack) > first {
			need(strings.HasPrefix(r.rest(), ","))
			r.at++
			r.skipSpaces()
		}
		child := r.push(n)
		if child.keyAt = int32(r.at); n.kind == Map {
			r.key(child, true)
			r.skipSpaces()
		}
		r.flowValue(child, true, depth+1)
	}
	r.at++
	r.adoptSince(n, first)
	r.settle(n)
}
