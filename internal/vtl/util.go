package vtl

import (
	"encoding/base64"
	"fmt"
	"net/url"
	"strings"
)

// UtilFunctions lists what $util has.
var UtilFunctions = []string{"escapeJavaScript", "parseJson", "urlEncode", "urlDecode", "base64Encode", "base64Decode"}

// Java keeps * and escapes ~, the reverse of Go.
var asJavaEncodes = strings.NewReplacer("%2A", "*", "~", "%7E")

func (m *machine) callUtil(name string, a args) value {
	if len(a) != 1 {
		return nil
	}
	text := m.text(orEmpty(a[0]))
	var result string
	switch name {
	case "escapeJavaScript":
		result = escapeJavaScript(text)
	case "urlEncode":
		result = asJavaEncodes.Replace(url.QueryEscape(wellFormed(text)))
	case "urlDecode":
		decoded, err := url.QueryUnescape(text)
		if err != nil {
			m.fail("urlDecode: %v", err)
		}
		result = string([]rune(decoded))
	case "base64Encode":
		result = base64.StdEncoding.EncodeToString([]byte(wellFormed(text)))
	case "base64Decode":
		decoded, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "="))
		if err != nil {
			m.fail("base64Decode: %v", err)
		}
		result = string([]rune(string(decoded)))
	case "parseJson":
		if strings.TrimSpace(text) == "" {
			return nil
		}
		return m.parseJSON(text, nil)
	default:
		return nil
	}
	m.allot(len(result))
	m.spend(len(text) / bytesPerStep)
	return str(result)
}

func escapeJavaScript(text string) string {
	var out strings.Builder
	for _, unit := range toUnits(text) {
		switch at := strings.IndexRune("\b\f\n\r\t\"'\\/", rune(unit)); {
		case at >= 0:
			out.WriteByte('\\')
			out.WriteByte(`bfnrt"'\/`[at])
		case unit < ' ' || unit > 0x7F:
			fmt.Fprintf(&out, `\u%04X`, unit)
		default:
			out.WriteByte(byte(unit))
		}
	}
	return out.String()
}
