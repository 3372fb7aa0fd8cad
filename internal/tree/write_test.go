package tree_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gatespec/gatespec/internal/tree"
)

type edit func(root *tree.Node)

func add(pointer string) edit {
	return func(root *tree.Node) {
		tree.Set(tree.Follow(root, pointer), "new", tree.NewMap(tree.KV("200", tree.Strs("x"))))
	}
}

func set(pointer, text string) edit {
	return func(root *tree.Node) {
		n := tree.Follow(root, pointer)
		tree.Replace(n, tree.WithValue(n, text))
	}
}

func remove(pointer string) edit {
	return func(root *tree.Node) { tree.Remove(tree.Follow(root, pointer)) }
}

func both(edits ...edit) edit {
	return func(root *tree.Node) {
		for _, apply := range edits {
			apply(root)
		}
	}
}

func TestEditsTouchOnlyTheirLines(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		edit edit
		want string
	}{
		"follows indentation, quotes and line ends": {
			"a:\r\n    b: \"x\"  # why\r\n    l:\r\n    - 1\r\n\r\n# next\r\nc: 1", add("/a"),
			"a:\r\n    b: \"x\"  # why\r\n    l:\r\n    - 1\r\n    new:\r\n        \"200\":\r\n        - x\r\n\r\n# next\r\nc: 1"},
		"keeps entries spaced out": {
			"a: 1\n\nb:\n  c: 2\n  # about c\n", add(""), "a: 1\n\nb:\n  c: 2\n  # about c\n\nnew:\n  '200':\n    - x\n"},
		"fills an empty mapping":     {"a: {} # why\n", add("/a"), "a: # why\n  new:\n    '200':\n      - x\n"},
		"fills a null":               {"a:\nb: 1\n", add("/a"), "a:\n  new:\n    '200':\n      - x\nb: 1\n"},
		"extends a flow mapping":     {"a: {b: 1}\n", add("/a"), "a: {b: 1, new: {'200': [x]}}\n"},
		"block scalar at a bare end": {"a: |\n  x", add(""), "a: |-\n  x\nnew:\n  '200':\n    - x"},
		"kept blank lines":           {"a: |+\n  x\n\n", add(""), "a: |+\n  x\n\nnew:\n  '200':\n    - x\n"},
		"JSON with tabs": {
			"{\n\t\"a\" : 1\n}", add(""), "{\n\t\"a\" : 1,\n\t\"new\" : {\n\t\t\"200\" : [\n\t\t\t\"x\"\n\t\t]\n\t}\n}"},
		"JSON on one line":       {`{"a":{},"b":1}`, both(add("/a"), remove("/b")), `{"a":{"new":{"200":["x"]}}}`},
		"removes first in JSON":  {"{\n  \"a\": 1,\n  \"b\": 2\n}", remove("/a"), "{\n  \"b\": 2\n}"},
		"removes after a dash":   {"- a: 1\n  b: 2\n", remove("/0/a"), "- b: 2\n"},
		"removes the only entry": {"a:\n  b: 1\nc: 2\n", remove("/a/b"), "a: {}\nc: 2\n"},
		"removes one blank line": {"a: 1\n\nb: 2\n\nc: 3\n", remove("/b"), "a: 1\n\nc: 3\n"},
		"removes a duplicate":    {"a: 1\nb: 2\na: 3\n", remove("/a"), "b: 2\n"},
		"keeps tag and comment":  {"a:   !Sub 'x' # why\n", set("/a/Fn::Sub", "it's"), "a:   !Sub 'it''s' # why\n"},
		"keeps a block's indent": {"a: |\n      x\n      z\nb: 1\n", set("/a", "w\nz\n"), "a: |\n      w\n      z\nb: 1\n"},
		"a value stays a scalar": {"a: x\n", set("/a", "b: [c] # d"), "a: 'b: [c] # d'\n"},
		"renames a key": {
			"'a': 1 # why\n", func(root *tree.Node) { tree.Rename(root.Get("a"), "b") }, "'b': 1 # why\n"},
		"an edit under an alias does not leak": {
			"a: &a\n  x: 1\nb: *a\nc: *a\n", set("/b/x", "2"), "a: &a\n  x: 1\nb:\n  x: 2\nc: *a\n"},
		"an edit under an anchor does not leak": {
			"a: &a\n  x: 1\nb: *a\n", set("/a/x", "2"), "a: &a\n  x: 2\nb:\n  x: 1\n"},
		"the same edit keeps the alias": {
			"a: &a\n  x: 1\nb: *a\n", both(set("/a/x", "2"), set("/b/x", "2")), "a: &a\n  x: 2\nb: *a\n"},
		"an edit overrides a merged key": {
			"a: &a {x: 1, z: 1}\nb:\n  <<: *a\n", set("/b/x", "2"), "a: &a {x: 1, z: 1}\nb:\n  <<: *a\n  x: 2\n"},
		"a merge goes when its key must": {
			"a: &a {x: 1, z: 1}\nb:\n  <<: *a\n  w: 1\n", remove("/b/x"), "a: &a {x: 1, z: 1}\nb:\n  z: 1\n  w: 1\n"},
		"stays outside a template block": {
			"a:\n  b: 1\n%{ if x }\n  c: 2\n%{ endif }\n", add("/a"), "a:\n  b: 1\n%{ if x }\n  c: 2\n%{ endif }\n  new:\n    '200':\n      - x\n"},
	} {
		t.Run(name, func(t *testing.T) {
			file := parse(t, "api", c.text)
			c.edit(file.Root())
			got, err := file.Write("")
			require.NoError(t, err)
			assert.Equal(t, c.want, got)
		})
	}
}

func TestConvertsBetweenFormats(t *testing.T) {
	yaml, err := parse(t, "a.json", `{"v": "1.0", "n": "no", "200": 200, "t": "a\nb\n", "d": "2024-01-02", "e": 1e3, "s": "😀"}`).Write(tree.YAML)
	require.NoError(t, err)
	assert.Equal(t, "v: '1.0'\n'n': 'no'\n'200': 200\nt: |\n  a\n  b\nd: '2024-01-02'\ne: 1.0e+3\ns: 😀\n", yaml)

	json, err := parse(t, "a.yaml", "200: !Sub a\nv: '1.0'\n").Write(tree.JSON)
	require.NoError(t, err)
	assert.JSONEq(t, `{"200": {"Fn::Sub": "a"}, "v": "1.0"}`, json)

	_, err = parse(t, "a.yaml", "a: !include b.yaml\n").Write(tree.JSON)
	assert.ErrorContains(t, err, "a.yaml:1:4: JSON has no form for the tag !include")
}
