package tree

import "strings"

// Equal reports whether two values hold the same data, however it was written
// and in whatever order their keys stand.
func Equal(a, b *Node) bool { return Difference(a, b) == nil && (a != nil || b == nil) }

// Difference returns the first node of a at which b holds other data, or nil.
func Difference(a, b *Node) *Node {
	if a == nil {
		return nil
	}
	if a.key == getAtt && b.Key() == getAtt && a.kind != b.kind {
		if attributeText(a) == attributeText(b) {
			return nil
		}
		return a
	}
	if a.kind != b.Kind() || len(a.children) != len(b.children) {
		return a
	}
	if a.Text() != b.Text() && (a.kind != Number || canonicalNumber(a) != canonicalNumber(b)) {
		return a
	}
	for i, child := range a.children {
		other := b.children[i]
		if other.key != child.key {
			other = b.entry(child.key)
		}
		if found := Difference(child, other); found != nil {
			return found
		}
	}
	return nil
}

// attributeText gives both forms of Fn::GetAtt's argument as "Name.Attribute".
func attributeText(argument *Node) string {
	if argument.kind == List {
		return strings.Join(Texts(argument), ".")
	}
	return argument.Text()
}

func canonicalNumber(n *Node) string { return yamlLiteral(Num(JSONNumber(n.text))) }
