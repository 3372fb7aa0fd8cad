package vtl

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Java counts UTF-16 units, so a substring can hold half of a pair. Such a half
// is kept in the three bytes that UTF-8 would give it, until the output is final.

func toUnits(text string) []uint16 {
	units := make([]uint16, 0, len(text))
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		if size == 1 && text[at] == 0xED && at+2 < len(text) {
			units, size = append(units, 0xD000|uint16(text[at+1]&0x3F)<<6|uint16(text[at+2]&0x3F)), 3
		} else {
			units = utf16.AppendRune(units, r)
		}
		at += size
	}
	return units
}

func fromUnits(units []uint16) string {
	text := make([]byte, 0, len(units))
	for i := 0; i < len(units); i++ {
		r := rune(units[i])
		if i+1 < len(units) && utf16.DecodeRune(r, rune(units[i+1])) != utf8.RuneError {
			r, i = utf16.DecodeRune(r, rune(units[i+1])), i+1
		}
		if utf16.IsSurrogate(r) {
			text = append(text, 0xED, 0x80|byte(r>>6&0x3F), 0x80|byte(r&0x3F))
		} else {
			text = utf8.AppendRune(text, r)
		}
	}
	return string(text)
}

// wellFormed joins halves that have met again, and gives ? for the rest, as Java's encoder does.
func wellFormed(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	var out strings.Builder
	text = fromUnits(toUnits(text))
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size == 1 {
			r, size = '?', 3
		}
		out.WriteRune(r)
		at += size
	}
	return out.String()
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

func unitCount(text string) int {
	if isASCII(text) {
		return len(text)
	}
	return len(toUnits(text))
}

// unitSlice is Java's substring, for bounds that have been checked.
func unitSlice(text string, from, to int) string {
	if isASCII(text) {
		return text[from:to]
	}
	return fromUnits(toUnits(text)[from:to])
}
