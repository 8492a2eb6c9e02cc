package replay

import "strings"

// Whole is all that the product says, for the cases whose right answer asks for more than a headline.
type Whole struct {
	// Text is as the command prints it.
	Text string
	// Problems lists the findings that are no notes, as "kind/reason".
	Problems []string
	HasTrail bool
}

// Says looks for some words, wherever the lines break.
func (w Whole) Says(words string) bool {
	return strings.Contains(strings.Join(strings.Fields(w.Text), " "), words)
}
