package tree

import (
	"strings"
)

// Write returns the text of the tree. In the file's own format only edited
// parts differ from the source. The text is read back before it is returned,
// so a layout that defeats the writer gives an error and never a damaged file.
func (f *File) Write(format Format) (string, error) {
	text, err := f.write(format)
	return text, Label(err, WriteRule)
}

// WriteRule labels the errors of writing, which are no fault in the syntax.
const WriteRule = "cannot-write"

func (f *File) write(format Format) (string, error) {
	if format != "" && format != f.Format {
		if f.Templated {
			return "", f.errorAt(0, "keep the file's own format", "template directives cannot be carried into %s", strings.ToUpper(string(format)))
		}
		return Emit(f.root, format)
	}
	if f.edits == 0 {
		return f.text, nil
	}
	l := f.layout()
	text := f.patch(l)
	if f.damage(text) == nil {
		return text, nil
	}
	l.quoteBlocks = true
	text = f.patch(l)
	if at := f.damage(text); at != nil {
		return "", ErrorAt(at, "write this part in plain block style, or choose the other --format",
			"the text here cannot be edited without changing its meaning, so nothing was written")
	}
	return text, nil
}

// damage returns the first node that text does not give back, or nil.
func (f *File) damage(text string) *Node {
	check := &File{Name: f.Name, text: text, scan: text}
	var err error
	if f.Format == JSON {
		start, _ := skipPreamble(check)
		err = check.parseJSON(start)
	} else {
		err = check.parseYAML()
	}
	if err != nil {
		return f.root
	}
	return Difference(f.root, check.root)
}

// Emit writes a whole tree anew, without the comments that it was read with.
func Emit(root *Node, format Format) (string, error) {
	e := emitter{layout: defaultLayout()}
	switch {
	case format == JSON:
		for n := range root.All() {
			if n.parent != nil && n.parent.style == styleShortTag && strings.HasPrefix(n.key, "!") {
				return "", ErrorAt(n.parent, "write YAML instead", "JSON has no form for the tag %s", n.key)
			}
		}
		e.json(root, "", false)
	case len(root.children) == 0 || root.style == styleShortTag:
		e.flow(root)
	default:
		for i, child := range root.children {
			if i > 0 {
				e.newline("")
			}
			e.blockEntry(child, "")
		}
	}
	e.newline("")
	if at := (&File{Format: format, root: root}).damage(e.String()); at != nil {
		return "", ErrorAt(at, "", "this value cannot be written as %s without changing it", strings.ToUpper(string(format)))
	}
	return e.String(), nil
}
