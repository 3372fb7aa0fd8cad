package tree_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gatespec/gatespec/internal/tree"
)

var layouts = []string{
	"# top\nbase: &base\n  a: 1 # one\n  list: [x, 'y', {k: v}]\n\ncopy: *base\nmerged:\n  <<: *base\n  own: \"q\"\n",
	"---\nitems:\n- a: 1\n  b:\n  - - x\n    - z\n-\n  c: >\n    folded\n      more\n\n    text\n- !Sub\n  - ${a}\n  - a: !Ref B\nlast: |\n  no newline",
	"a:\r\n    t: |+\r\n        kept\r\n\r\n    e:\r\n    f: {}\r\n    # deep\r\n    g: plain\r\n      continued\r\n    é: !GetAtt A.B\r\n",
	"{\n\t\"a\": {\"b\": [1, 2], \"c\": {}},\n\t\"d\": [\n\t\t{\"e\": ${x}}\n\t],\n\t\"a\": null\n}\n",
	`{"a":{"b":[]},"c":"\u00e9"}`,
	"a: {\n  \"x\": 1,\n  \"z\": [1, 2,],\n}\nb: [k: v, {e, f: }]\nb2: &s text\nc: *s\n? d\n: 1\nt: [${x}]\n",
}

var awkwardTexts = []string{
	"x", "", " lead", "no", "200", "1.0", "a: b", "it's", `"q" \d`, "#x", "l1\nl2\n", "l1\n  l2", "  l1\nl2\n", "\n", "a\n\n",
	"tab\there", "😀", "\u2028", "${v}", "- x", "<<", "a\r\nb", "{x}",
}

func randomValue(r *rand.Rand, depth int) *tree.Node {
	switch r.IntN(4 + 2*min(depth, 1)) {
	case 0:
		return tree.Int(r.IntN(9))
	case 4:
		return tree.NewList(randomValue(r, depth-1), randomValue(r, depth-1))
	case 5:
		return tree.NewMap(tree.KV(awkwardTexts[r.IntN(len(awkwardTexts))], randomValue(r, depth-1)))
	}
	return tree.Str(awkwardTexts[r.IntN(len(awkwardTexts))])
}

func randomEdit(r *rand.Rand, root *tree.Node) {
	nodes := slices.Collect(root.All())
	n := nodes[r.IntN(len(nodes))]
	key := "k" + strconv.Itoa(r.IntN(4))
	switch choice := r.IntN(6); {
	case tree.IsIntrinsic(n.Parent()) && n.Kind() == tree.String:
		tree.Replace(n, tree.WithText(n, n.Text()+"x"))
	case tree.IsIntrinsic(n) || tree.IsIntrinsic(n.Parent()):
	case choice == 0 && n != root:
		tree.Remove(n)
	case choice == 1 && n != root:
		tree.Replace(n, randomValue(r, 2))
	case choice == 2 && n.Parent().Kind() == tree.Map:
		tree.Rename(n, key)
	case choice == 3 && n.Parent().Kind() == tree.Map:
		tree.SetBefore(n.Parent(), n, key, nodes[r.IntN(len(nodes))])
	case n.Kind() == tree.Map:
		tree.Set(n, key, randomValue(r, 2))
	case n.Kind() == tree.List:
		tree.Append(n, randomValue(r, 2))
	}
}

// editAndWrite makes random edits and checks that the text holds their result.
func editAndWrite(t *testing.T, text string, seed uint64) error {
	r := rand.New(rand.NewPCG(seed, 0))
	file := parse(t, "api", text)
	for range 1 + r.IntN(4) {
		randomEdit(r, file.Root())
	}
	written, err := file.Write("")
	if err == nil && tree.Children(file.Root()) != nil {
		again := parse(t, "api."+string(file.Format), written)
		require.Nil(t, tree.Difference(file.Root(), again.Root()), "seed %d gave\n%s", seed, written)
	}
	return err
}

func TestRandomEditsReadBack(t *testing.T) {
	for i, text := range layouts {
		for seed := range uint64(2000) {
			require.NoError(t, editAndWrite(t, text, seed), "layout %d, seed %d", i, seed)
		}
	}
}

func TestRandomValuesSurviveBothFormats(t *testing.T) {
	for seed := range uint64(500) {
		value := tree.NewMap(tree.KV("v", randomValue(rand.New(rand.NewPCG(seed, 1)), 3)))
		for _, format := range []tree.Format{tree.YAML, tree.JSON} {
			text, err := tree.Emit(value, format)
			require.NoError(t, err, "seed %d", seed)
			require.Equal(t, tree.CompactJSON(value), tree.CompactJSON(parse(t, "v", text).Root()))
		}
	}
}
