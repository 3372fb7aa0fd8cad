package tree

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

// describe prints all that a reader sets.
func describe(f *File) string {
	var text strings.Builder
	for n := range f.root.All() {
		fmt.Fprintf(&text, "%q %q kind %d style %d at %d %d, %d children\n", n.key, n.text, n.kind, n.style, n.keyAt, n.at, len(n.children))
	}
	return fmt.Sprint(text.String(), len(f.Duplicates), " duplicates")
}

// agrees reports whether the plain reader took the text, and fails if yaml.v3 reads it otherwise.
func agrees(t *testing.T, text string) bool {
	plain, full := &File{text: text, scan: text}, &File{text: text, scan: text}
	if !utf8.ValidString(text) || !plain.readPlainYAML() {
		return false
	}
	require.NoError(t, full.readYAML(text), "%q", text)
	require.Equal(t, describe(full), describe(plain), "%q", text)
	return true
}

var plainTexts = []string{
	"---\n# note\na: 1\n'b c': \"d\\n\\u00e9\" # note\nempty:\ne:\n- f\n-   g: TRUE\n    h: ~\n- - 'it''s'\n  - -1\n",
	"a:\r\n  b: |\r\n    one\r\n\r\n      two\r\n\r\n  # note\r\n  c: |- # note\r\n   é\r\n",
	"a: {b: [1, 'x', {}], c: [], 'd': http://x/y}\na: 2\n/p/{id}: x#y ${z}\nl:\n  - |\n   t\n  - [a]",
}

func TestPlainReaderAgreesWithYAMLv3(t *testing.T) {
	for _, text := range plainTexts {
		require.True(t, agrees(t, text), text)
	}
	taken := 0
	require.NoError(t, filepath.WalkDir("../../testdata", func(path string, _ fs.DirEntry, err error) error {
		if data, unread := os.ReadFile(path); unread == nil && agrees(t, string(data)) {
			taken++
		}
		return err
	}))
	require.Greater(t, taken, 40)
}

func TestPlainReaderAgreesOnRandomLines(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	taken := 0
	for range 50_000 {
		var text string
		for range 1 + r.IntN(5) {
			text += pick("", "", "", " ", "  ", "  ", "    ") + pick("", "", "", "- ", "-", "- - ") + pick("", "a:", "b: ", "b: ", "'c': ", "d : ", "...: ") +
				pick("", "", "x", "x y ", "|", "|-", "[]", "[x, y: z]", "{k: v,}", "{k: [1], l: }", "'q'", "\"q\"z", "# c", "x # c", "---", "-1", "x:y") + pick("\n", "\n", "\n", "\r\n", "")
		}
		if agrees(t, text) {
			taken++
		}
	}
	require.Greater(t, taken, 1000)
}

func FuzzPlainReader(f *testing.F) {
	for _, text := range plainTexts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { agrees(t, text) })
}
