// Package words turns numbers, lists and untrusted text into parts of English sentences.
package words

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// Count gives "1 cookie" or "2 cookies".
func Count(n int, noun string) string {
	return Number(n) + " " + Plural(n, noun, noun+"s")
}

// Plural picks the form that agrees with n.
func Plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// Number groups digits in thousands.
func Number(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// List gives "a, b and c". Past the fifth item it only counts.
func List(items []string) string {
	const most = 5
	switch {
	case len(items) > most:
		return strings.Join(items[:most-1], ", ") + " and " + Number(len(items)-most+1) + " more"
	case len(items) > 1:
		return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
	default:
		return strings.Join(items, "")
	}
}

// Times gives "twice" or "3 times".
func Times(n int) string {
	if n == 2 {
		return "twice"
	}
	return Count(n, "time")
}

// Duration rounds down to the largest unit that says something.
func Duration(d time.Duration) string {
	switch d = d.Abs(); {
	case d < time.Minute:
		return "under 1 min"
	case d < 2*time.Hour:
		return fmt.Sprintf("%d min", int(d.Minutes()))
	case d < 48*time.Hour:
		return fmt.Sprintf("%d h", int(d.Hours()))
	default:
		return Count(int(d.Hours()/24), "day")
	}
}

// Shorten keeps both ends of a long text, since tokens often differ only at the end.
func Shorten(text string, most int) string {
	if len(text) <= most || utf8.RuneCountInString(text) <= most {
		return text
	}
	runes := []rune(text)
	tail := most / 3
	return string(runes[:most-tail-1]) + "…" + string(runes[len(runes)-tail:])
}

// Visible spells out control characters, direction overrides and invalid
// bytes, which could otherwise disguise text or drive a terminal.
func Visible(text string) string {
	if !strings.ContainsFunc(text, isHidden) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if isHidden(r) {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// VisibleLines is Visible for a text whose line breaks and indentation matter.
func VisibleLines(text string) string {
	lines := strings.Split(strings.ReplaceAll(text, "\t", "    "), "\n")
	for i, line := range lines {
		lines[i] = Visible(line)
	}
	return strings.Join(lines, "\n")
}

func isHidden(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	return r == utf8.RuneError || unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp)
}

// Distinct names each item, and drops repeated names.
func Distinct[T any](items []T, name func(T) string) []string {
	var names []string
	seen := map[string]bool{}
	for _, item := range items {
		if text := name(item); !seen[text] {
			seen[text] = true
			names = append(names, text)
		}
	}
	return names
}
