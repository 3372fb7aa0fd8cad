package tree_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/gatespec/gatespec/internal/tree"
)

func parse(t require.TestingT, name, text string) *tree.File {
	file, err := tree.Parse(name, []byte(text))
	require.NoError(t, err, text)
	return file
}

func TestReadsData(t *testing.T) {
	for name, c := range map[string]struct{ text, want string }{
		"types":             {"a: [1, 1.0, '1.0', no, true, ~, 012345678901, 0x1F, .5, 2024-01-02, !!str 5]", `{"a":[1,1.0,"1.0","no",true,null,"012345678901",31,0.5,"2024-01-02","5"]}`},
		"big number":        {`{"a": 123456789012345678901234567890.10}`, `{"a":123456789012345678901234567890.10}`},
		"short intrinsics":  {"a: !Sub x\nb: !GetAtt F.Outputs.Arn\nc: !If [C, !Ref 5, {x: 1}]", `{"a":{"Fn::Sub":"x"},"b":{"Fn::GetAtt":["F","Outputs.Arn"]},"c":{"Fn::If":["C",{"Ref":"5"},{"x":1}]}}`},
		"merge keys":        {"a: &a {x: 1, z: 2}\nb:\n  x: 0\n  <<: *a\nc: *a", `{"a":{"x":1,"z":2},"b":{"x":0,"z":2},"c":{"x":1,"z":2}}`},
		"last duplicate":    {"a: 1\nb: 2\na: 3", `{"b":2,"a":3}`},
		"JSON escapes":      {`{"a": "\/\ud83d\ude00"}`, `{"a":"/😀"}`},
		"YAML slash escape": {"a: \"x\\/y\"\nb: x\\/y", `{"a":"x/y","b":"x\\/y"}`},
		"line separator":    {"a: x\u2028y\nb: 1", "{\"a\":\"x\u2028y\",\"b\":1}"},
		"JSON with tabs":    {"{\n\t\"a\":\t1\n}", `{"a":1}`},
		"JSON with a lead":  {"# note\n---\n{\"a\": \"\\/\"}", `{"a":"/"}`},
		"flow YAML":         {"{a: 1, b: [x,],}", `{"a":1,"b":["x"]}`},
		"trailing marker":   {"---\na: 1\n---\n", `{"a":1}`},
		"Terraform in JSON": {`{"a": ${jsonencode({b = 1})}, "c": "${lookup(m, "k")}"}`, `{"a":${jsonencode({b = 1})},"c":"${lookup(m, "k")}"}`},
		"Terraform in flow": {"a: [${x}, b]\nc: ${y ? 1 : 2}", `{"a":["${x}","b"],"c":"${y ? 1 : 2}"}`},
		"Terraform blocks":  {"a: 1\n%{ if x ~}\nb: 2\n%{ endif ~}\n${more}\nc: |\n  %{ if y }\n", `{"a":1,"b":2,"c":"%{ if y }\n"}`},
		"Jinja":             {"a: {{ name }}\n{% if x %}\nb: 2\n{% endif %}\n", `{"a":"{{ name }}","b":2}`},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, c.want, tree.CompactJSON(parse(t, "api", c.text).Root()))
		})
	}
}

func TestPositions(t *testing.T) {
	long := strings.Repeat("é", 700)
	for name, text := range map[string]string{
		"a.yaml": "# é\r\nx: {" + long + ": 1, key: value}\r\n",
		"a.json": "\r\n{\"x\":{\"" + long[8:] + "\":1,\"key\":\"value\"}}",
	} {
		n := parse(t, name, text).Root().Get("x", "key")
		line := []rune(strings.Split(text, "\r\n")[1])
		assert.Equal(t, 2, n.Position().Line)
		assert.Regexp(t, `^"?key`, string(line[n.KeyPosition().Column-1:]))
		assert.Regexp(t, `^"?value`, string(line[n.Position().Column-1:]))
		assert.Equal(t, "/x/key", n.Pointer())
	}
}

func TestEncodings(t *testing.T) {
	const text = "title: café “x”\r\n"
	for name, codec := range map[string]encoding.Encoding{
		"UTF-8 with a mark":     unicode.UTF8BOM,
		"UTF-16LE":              unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":              unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 without a mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-32":                utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1252":          charmap.Windows1252,
	} {
		t.Run(name, func(t *testing.T) {
			saved, err := codec.NewEncoder().String(text)
			require.NoError(t, err)
			file := parse(t, "a.yaml", saved)
			assert.Equal(t, "café “x”", file.Root().Get("title").Text())
			assert.Equal(t, name == "Windows-1252", file.Encoding.Guess.File != nil)
			again, err := file.Encoding.Encode(file.Text())
			require.NoError(t, err)
			assert.Equal(t, saved, string(again))
		})
	}
}

func TestErrorsNamePlaceAndCause(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 9; i++ {
		bomb += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d,", i-1), 10))
	}
	for _, c := range []struct{ text, place, cause string }{
		{"a:\n  b: 1\n\tc: 2\n", "3:1", "a tab"},
		{"a:\n  b: 1\n  t: '$input.path('$')'\n  c: 2\n", "3:19", "apostrophe"},
		{"a:\n  t: '{\n    $input.path('$.x')\n    }'\n", "3:17", "apostrophe"},
		{"a:\n  t: \"{\"x\": 1}\"\n", "2:8", "double-quoted"},
		{"a: 'open\nb: 2\n", "1:4", "never closed"},
		{"a:\n  \"4\\d{2}\": 1\n", "2:5", "backslash"},
		{"a: 1\nb: Note: this\n", "2:8", "colon"},
		{"a:\n  b: 1\n  c: 2\n\n\n d: 3\ne: 4\n", "6:2", "indentation"},
		{"a:\n  b: 1\n  c\n  d: 2\n", "3:3", "not a key"},
		{"a:\n  - *\n", "2:5", "alias"},
		{"a:\n  */*: x\n", "2:3", "alias"},
		{"a: 1\nb: *nope\n", "2:4", "unknown anchor"},
		{"a: &a\n  b: *a\n", "2:6", "own anchor"},
		{"a: @x\n", "1:4", "cannot start with"},
		{"a: [1, 2\nb: 3\n", "1:1", "not closed"},
		{"a: 1\n---\nb: 2\n", "3:1", "second YAML document"},
		{"a: 1\nb: x\x01\n", "2:5", "U+0001"},
		{"a: é\nb: \xe9\n", "2:4", "not UTF-8"},
		{"a: 1\n!Sub x: 2\n", "2:1", "computed"},
		{"{\"a\": [1,\n 2,\n]}", "2:3", "trailing comma"},
		{"{\"a\": 1\n \"b\": 2}", "2:2", "comma"},
		{"{\"a\": 1, // why\n}", "1:10", "comments"},
		{"{\"a\": 'x'}", "1:7", "a value"},
		{`{"a": "4\d"}`, "1:9", "escape"},
		{`{"a": {"b": 1}`, "1:1", "never closed"},
		{strings.Repeat("[", 5000), "1:202", "nested deeper"},
		{bomb, "6:", "aliases expand"},
	} {
		_, err := tree.Parse("api", []byte(c.text))
		if assert.Error(t, err, c.text) {
			assert.Contains(t, err.Error(), "api:"+c.place, c.text)
			assert.Contains(t, err.Error(), c.cause, c.text)
		}
	}
}
