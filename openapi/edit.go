package openapi

import (
	"encoding/json"
	"fmt"

	"github.com/gatespec/gatespec/internal/tree"
)

// Set puts a value under a key of a mapping, replacing what is there. The value
// is a [Node], which is copied, or anything that encoding/json can marshal.
func Set(mapping *Node, key string, value any) error {
	if mapping.Kind() != Map {
		return fmt.Errorf("cannot set %q in %s", key, mapping.Kind())
	}
	if node, ok := value.(*Node); ok && node != nil {
		tree.Set(mapping, key, tree.Clone(node))
		return nil
	}
	data, err := json.Marshal([]any{value})
	if err != nil {
		return fmt.Errorf("cannot set %q: %w", key, err)
	}
	file, err := tree.Parse("value.json", data)
	if err != nil {
		return fmt.Errorf("cannot set %q: %w", key, err)
	}
	tree.Set(mapping, key, tree.Unplaced(file.Root().Items()[0]))
	return nil
}

// Remove takes a node out of its mapping or list. It does nothing to nil.
func Remove(n *Node) { tree.Remove(n) }
