//go:build velocity

package vtl_test

import (
	"encoding/base64"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gatespec/gatespec/internal/vtl"
)

// This file compares the engine with real Velocity 1.7. It needs a JDK and Debian's velocity package.

const classPath = "/usr/share/java/velocity.jar:/usr/share/java/commons-collections3.jar:/usr/share/java/commons-lang.jar"

const prelude = "#set($s = 'a,B c')#set($u = 'é😀x')#set($n = 7)#set($l = [1, 'b', 2.5])#set($m = {'k': 'v', 'n': 1})#set($t = true)|"

// grammar maps each <name> to what it may become.
var grammar = map[string][]string{
	"block": {"<statement>", "<statement><block>", "<statement><statement>"},
	"statement": {
		"<text>", "<text>", "<reference>", "<reference><text>", "#set($<local> = <expression>)<gap>$<local> ", "#set($m.<local> = <value>)<gap>",
		"#if(<expression>)<gap><block>#end<gap>", "#if (<expression>)<gap><block>#elseif(<expression>)<gap>b#{else}<gap>c#{end}<gap>",
		"#foreach($x in <iterable>)<gap><inLoop><gap>#end<gap>", "#define($d)<block>#end$d", "## note\n", "#* a\nb *#", "#[[$s #if]]#",
	},
	"inLoop":   {"<block>", "$x$foreach.<loop>,", "#if($foreach.index == 1)#break#end$x", "$velocityCount<block>", "$l.add(1)"},
	"loop":     {"index", "count", "hasNext", "first", "last", "hasNext()", "parent.index", "topmost.count"},
	"iterable": {"$l", "$m", "$m.keySet()", "$m.entrySet()", "[1..3]", "[$n..5]", "$s", "$none", "$s.split(',')", "[<value>, <value>]"},
	"local":    {"a", "b"},
	"gap":      {"", " ", "\n", "  \n  ", "\r\n", "\t"},
	"text":     {"x", " ", "\n", "  ", "{\"k\": ", "}", ".", ",", "-", "$ ", "# ", "\\", "é", "#name ", "(", "$5", "'", "#1", "[", "\\#if "},
	"reference": {
		"$s", "${s}", "$!s", "$!{n}", "$none", "$a", "$l", "$m", "$m.k", "$m['k']", "$l[<int>]", "\\$s", "\\\\$n", "$l.empty", "$x",
		"$<string>.<stringCall>", "$<string>.<stringCall>.<stringCall>", "$l.<listCall>", "$m.<mapCall>", "$n.<numberCall>", "$<string>.split(<pattern>).size()",
		"$<string>.split(<pattern>, <int>)[0]",
	},
	"string": {"s", "u", "none"},
	"stringCall": {
		"length()", "trim()", "toUpperCase()", "toLowerCase()", "isEmpty()", "substring(<int>)", "substring(<int>, <int>)", "charAt(<int>)", "hashCode()",
		"indexOf(<quoted>)", "indexOf(<quoted>, <int>)", "lastIndexOf(<quoted>)", "lastIndexOf(<quoted>, <int>)", "contains(<value>)", "startsWith(<quoted>)",
		"endsWith(<quoted>)", "equals(<value>)", "equalsIgnoreCase(<quoted>)", "compareTo(<quoted>)", "concat(<value>)", "replace(<quoted>, <quoted>)",
		"matches(<pattern>)", "replaceAll(<pattern>, <replacement>)", "replaceFirst(<pattern>, <replacement>)", "toString()", "nope()",
	},
	"pattern": {
		"','", "''", `'\s+'`, `'(\w)'`, "'[a-c]'", "'(?i)b'", "'.'", "'.*'", "'^|$'", `'(?<=a),'`, "'('", `'[^\p{Alpha}]'`, "'x*'", `'(a)|(B)'`, "'a{1,2}+'", `'\Q,\E'`, "'{'",
	},
	"replacement": {"''", "'-'", "'$1'", "'<$0>'", `'\$'`, "'$'", `'\\'`, "'$2$1'"},
	"listCall": {
		"size()", "get(<int>)", "add(<value>)", "add(<int>, <value>)", "addAll([<value>])", "remove(<int>)", "remove(<quoted>)", "set(<int>, <value>)", "contains(<value>)",
		"indexOf(<value>)", "lastIndexOf(<value>)", "isEmpty()", "clear()", "subList(<int>, <int>)", "toString()", "equals(<value>)", "removeAll([<value>])", "iterator().next()",
	},
	"mapCall": {
		"size()", "get(<value>)", "put(<quoted>, <value>)", "remove(<quoted>)", "containsKey(<value>)", "containsValue(<value>)", "keySet()", "values()", "entrySet()",
		"getOrDefault(<quoted>, <value>)", "putIfAbsent(<quoted>, <value>)", "putAll({<quoted>: <value>})", "isEmpty()", "clear()",
	},
	"numberCall": {"intValue()", "doubleValue()", "longValue()", "parseInt(<quoted>)", "toString()", "equals(<value>)", "compareTo(<int>)", "toHexString(<int>)"},
	"expression": {"<value>", "<value>", "<number> <arithmetic> <number>", "<expression> <operator> <value>", "!<value>", "(<expression>)", "<value><operator><value>"},
	"arithmetic": {"+", "-", "*", "/", "%"},
	"operator":   {"<arithmetic>", "==", "!=", "<", ">=", "&&", "||", "and", "eq", "le"},
	"value":      {"<int>", "<number>", "<quoted>", "<quoted>", "true", "false", "$s", "$n", "$t", "$none", "$m.n", "[]", "[1, 'b', 2.5]", "{}", "{'k': $n}", "[1..2]", "\"<inString>\""},
	"inString":   {"$s", "${n}x", "a$", "#if($t)y#end", "\"\"$n\"\"", "\\u00e9", "$m.k$l.size()", "a##b", "#", "\\$s"},
	"quoted":     {"'a'", "'B'", "''", "','", "'k'", "'12'", "\"x\"", "'it''s'"},
	"int":        {"0", "1", "2", "-1", "5"},
	"number":     {"<int>", "<int>", "2.5", "-0.1", "1e10", "2147483647", "4294967296", "9223372036854775807", "123456789012345678901", "$n"},
}

// scraps, joined at random, probe the lexer where no grammar would go.
var scraps = []string{
	"$", "$", "#", "#", "\\", "!", "{", "}", "(", ")", "[", "]", ".", " ", " ", "\n", "s", "$s", "$m.k", "${s}", "$s.trim()", "x", "1", "-", "'", "\"", ",", "*",
	"#set($a = 1)", "#if($t)", "#else", "#end", "#foreach($x in $l)", "##", "#*", "*#", "#[[", "]]#", "#stop", "#break", "#name", "#macro(z)", "true",
}

var (
	slot    = regexp.MustCompile(`<[a-zA-Z]+>`)
	address = regexp.MustCompile(`;@[0-9a-f]+`)
	// Java lets an empty match cut an emoji in half, and before version 19 prints a needless 17th digit.
	known = regexp.MustCompile(`\$u\.(\w+\([^)]*\)\.)?(split|replace\w*)\('(|x\*)'|\.\d{16}E`)
)

func derive(r *rand.Rand, text string, depth int) string {
	return slot.ReplaceAllStringFunc(text, func(name string) string {
		choices := grammar[strings.Trim(name, "<>")]
		if depth > 8 {
			choices = choices[:1]
		}
		return derive(r, choices[r.IntN(len(choices))], depth+1)
	})
}

func TestAgreesWithVelocity(t *testing.T) {
	const each = 20000
	r := rand.New(rand.NewPCG(1, 7))
	var templates, lines []string
	for range each {
		soup := ""
		for range 1 + r.IntN(7) {
			soup += scraps[r.IntN(len(scraps))]
		}
		templates = append(templates, derive(r, "<block>", 0), soup)
	}
	slices.SortFunc(templates, func(a, b string) int { return len(a) - len(b) })
	for _, template := range templates {
		lines = append(lines, base64.StdEncoding.EncodeToString([]byte(prelude+template)))
	}
	classes := t.TempDir()
	require.NoError(t, exec.Command("javac", "-cp", classPath, "-d", classes, "testdata/Reference.java").Run())
	java := exec.Command("java", "-cp", classPath+":"+classes, "Reference")
	java.Stdin = strings.NewReader(strings.Join(lines, "\n") + "\n")
	out, err := java.Output()
	require.NoError(t, err)
	answers, refused, excused, differences := strings.Split(string(out), "\n"), 0, 0, 0
	for i, template := range templates {
		want, got := "(an error)", "(an error)"
		if text, err := base64.StdEncoding.DecodeString(answers[i]); err == nil {
			want = address.ReplaceAllString(string(text), ";@0")
		} else {
			refused++
		}
		parsed, err := vtl.Parse(prelude + template)
		if err == nil {
			var result vtl.Result
			if result, err = parsed.Run(vtl.Request{}); err == nil {
				got = result.Text
			}
		}
		if got != want && known.MatchString(template+want) {
			excused++
		} else if got != want {
			if differences++; differences <= 40 {
				t.Errorf("%q: Velocity %q, ours %q %v", template, want, got, err)
			}
		}
	}
	t.Logf("%d templates, %d of them refused by Velocity, %d known differences, %d others", len(templates), refused, excused, differences)
}
