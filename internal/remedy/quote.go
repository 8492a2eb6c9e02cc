package remedy

import (
	"fmt"
	"strings"
)

// quoteBytes writes a double-quoted literal in plain ASCII, with the escapes
// that Python, JavaScript, Go, Ruby and PHP share. special holds the characters
// that start an interpolation in the language.
func quoteBytes(text, special string) string {
	var literal strings.Builder
	for _, b := range []byte(text) {
		switch {
		case b < ' ' || b > '~':
			fmt.Fprintf(&literal, `\x%02x`, b)
		case strings.IndexByte(`"\`+special, b) >= 0:
			literal.Write([]byte{'\\', b})
		default:
			literal.WriteByte(b)
		}
	}
	return `"` + literal.String() + `"`
}

func quote(text string) string { return quoteBytes(text, "") }
