package cli_test

import (
	"bytes"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/gatespec/gatespec/internal/cli"
)

// everyKind has one file of each kind that gatespec reads, each with a word that is not ASCII.
var everyKind = map[string]string{
	"api.yaml": `openapi: 3.0.1
info: {title: Café, version: '1'}
paths:
  /a:
    get:
      responses: {'200': {description: OK}}
      x-amazon-apigateway-integration:
        type: mock
        requestTemplates: {application/json: '{"statusCode": 200}'}
        responses: {default: {statusCode: '200', responseTemplates: {application/json: {$ref: answer.vtl}}}}
`,
	"answer.vtl":     "#set($word = 'crème')\n[\"$word\", \"${one}\", \"${two}\", \"${three}\", \"$stageVariables.four\"]\n",
	".gatespec.yaml": "vars:\n  one: déjà\nvarFiles: [vars.env, vars.json]\noverlays: [overlay.yaml]\n",
	"vars.env":       "two=été\n",
	"vars.json":      "{\n  \"three\": \"où\"\n}\n",
	"overlay.yaml":   "overlay: 1.0.0\nactions:\n  - target: $.info\n    update: {description: Thé}\n",
	"cases.yaml":     "stageVariables:\n  four: né\ncases:\n  - name: Noël\n    request: {path: /a}\n    expect:\n      json: [crème, déjà, été, où, né]\n",
	"request.json":   "{\n  \"stageVariables\": {\"four\": \"né\"}\n}\n",
	"samples.jsonl":  "{\"pâte\": 1}\n{\"pâte\": 2}\n",
}

func TestEveryKindOfFileInEveryEncoding(t *testing.T) {
	for name, codec := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 without a mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		for endName, end := range map[string]string{"LF": "\n", "CRLF": "\r\n", "CR": "\r"} {
			t.Run(name+" "+endName, func(t *testing.T) {
				t.Chdir(t.TempDir())
				for path, text := range everyKind {
					saved, err := codec.NewEncoder().String(strings.ReplaceAll(text, "\n", end))
					require.NoError(t, err)
					require.NoError(t, os.WriteFile(path, []byte(saved), 0o644))
				}
				var warnings string
				for command, want := range map[string]string{
					"test api.yaml cases.yaml": "ok Noël", "expand api.yaml --format json": `"description": "Thé"`,
					"render answer.vtl --request request.json": `["crème", "", "", "", "né"]`, "infer samples.jsonl": `"pâte"`,
				} {
					var stdout, stderr bytes.Buffer
					assert.Zero(t, cli.Run(strings.Fields(command), nil, &stdout, &stderr), "%s: %s", command, &stderr)
					assert.Contains(t, stdout.String(), want, command)
					warnings += stderr.String()
				}
				for path := range everyKind {
					warned := regexp.MustCompile(path + `:\d+:\d+: warning: the file is not UTF-8`).MatchString(warnings)
					assert.Equal(t, name == "Windows-1252", warned, path)
				}
			})
		}
	}
}
