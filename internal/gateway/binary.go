package gateway

import (
	"encoding/base64"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/gatespec/gatespec/internal/aws"
)

func (g *Gateway) isBinary(mediaType string) bool { return aws.IsBinary(g.binaryTypes, mediaType) }

// asUTF8 reads bytes as text, with U+FFFD for each invalid one.
func asUTF8(body []byte) string {
	if utf8.Valid(body) {
		return string(body)
	}
	return string([]rune(string(body)))
}

// convert turns binary into base64 text, or back.
func convert(body []byte, binary, toBinary bool) ([]byte, error) {
	switch {
	case binary && toBinary:
		return body, nil
	case binary:
		return base64.StdEncoding.AppendEncode(nil, body), nil
	case !toBinary:
		return []byte(asUTF8(body)), nil
	}
	// A function returns its base64 as a JSON string.
	decoded, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Trim(string(body), "\" \r\n"), "="))
	if err != nil {
		return nil, errors.New("not base64, so it cannot be made binary")
	}
	return decoded, nil
}
