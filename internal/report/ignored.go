package report

import "cookieclash/internal/words"

// Ignored is the number of findings that the user has set aside.
type Ignored int

// Sentence gives the number, and is empty for none.
func (n Ignored) Sentence() string {
	if n == 0 {
		return ""
	}
	return words.Count(int(n), "finding") + words.Plural(int(n), " is", " are") + " ignored."
}

// After adds the number to a text that would mislead without it.
func (n Ignored) After(text string) string {
	if n == 0 {
		return text
	}
	return text + " " + n.Sentence()
}
