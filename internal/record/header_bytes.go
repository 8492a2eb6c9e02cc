package record

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// windows1252 holds the characters of the bytes from 0x80 to 0x9F. Every other byte is its own code point.
// x/text's charmap has the same table, but would add 90 KB to the WASM module.
var windows1252 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")

// AsSent undoes the way DevTools lists a header, one character for each byte, so
// that "Ã©" is "é" again, as it is in the jar. Text that is no garbled UTF-8 stays.
func AsSent(header string) string {
	if utf8.RuneCountInString(header) == len(header) {
		return header
	}
	parts := strings.Split(header, ";")
	for i, part := range parts {
		if raw, ok := bytesOf(part); ok && utf8.Valid(raw) {
			parts[i] = string(raw)
		}
	}
	return strings.Join(parts, ";")
}

func bytesOf(text string) (raw []byte, ok bool) {
	for _, r := range text {
		if r > 0xFF {
			at := slices.Index(windows1252, r)
			if at < 0 {
				return nil, false
			}
			r = 0x80 + rune(at)
		}
		raw = append(raw, byte(r))
	}
	return raw, true
}
