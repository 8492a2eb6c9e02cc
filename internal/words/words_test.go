package words

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestPhrases(t *testing.T) {
	for want, got := range map[string]string{
		"1 cookie":                Count(1, "cookie"),
		"1,234,567 bytes":         Count(1234567, "byte"),
		"a, b and c":              List(strings.Fields("a b c")),
		"a, b, c, d and 2 more":   List(strings.Fields("a b c d e f")),
		"90 min":                  Duration(-90 * time.Minute),
		"3 days":                  Duration(80 * time.Hour),
		"가나다…아자":                  Shorten("가나다라마바사아자", 6),
		`a\u001b[2J\u202e\u009b한`: Visible("a\x1b[2J\u202e\u009b한"),
		"a\n    b\\u000d":         VisibleLines("a\n\tb\r"),
	} {
		assert.Equal(t, want, got)
	}
}
