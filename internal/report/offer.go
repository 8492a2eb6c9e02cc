package report

import (
	"fmt"
	"slices"
	"strings"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/words"
)

// Offer is the one click, in words.
type Offer struct {
	// Sure goes with no test.
	Sure Purge
	// Basis is the weakest of all that the click rests on. It is empty if there is nothing to click.
	Basis diagnose.Basis
	// Repeats are the requests that a test would repeat, in order.
	Repeats []string
	// Fallback is what goes of the tested conflicts if the test cannot tell.
	Fallback      Purge
	FallbackBasis diagnose.Basis
}

// Action is the button's caption.
func (o *Offer) Action() string {
	if len(o.Repeats) > 0 {
		return "Test and purge"
	}
	return o.Sure.Action(o.Basis)
}

// Consequence says what the click would do.
func (o *Offer) Consequence() string {
	if len(o.Repeats) == 0 {
		return o.Sure.Consequence()
	}
	parts := []string{"Repeats " + strings.Join(o.Repeats, ", or else ") + " with each scope alone, and deletes what fails."}
	if len(o.Fallback) > 0 {
		parts = append(parts, "If that cannot tell, deletes the "+staleness(o.FallbackBasis)+" "+o.Fallback.targets()+".")
	}
	if len(o.Sure) > 0 {
		parts = append(parts, "Also deletes "+o.Sure.targets()+".")
	}
	return strings.Join(parts, " ")
}

func staleness(basis diagnose.Basis) string {
	if basis == diagnose.Guess {
		return "probably stale"
	}
	return "stale"
}

// Verdicts gives a sentence for each way in which a test fell short of naming the stale members.
func Verdicts(conflicts []diagnose.Conflict, results diagnose.Tests, stopped bool) (sentences []string) {
	untold := "The request gets the same status with and without %s, so the test could not tell."
	if stopped {
		untold = "The request could not be repeated, so %s went untested."
	}
	for _, outcome := range []struct {
		result   diagnose.Result
		sentence string
	}{
		{diagnose.Several, "The server accepts more than one %s. Choose with “Keep this one”."},
		{diagnose.NoneWorks, "The server accepts no %s that the browser holds. Log in again."},
		{diagnose.Unclear, "The answers do not show which %s is the good one. Choose with “Keep this one”."},
		{diagnose.Untold, untold},
	} {
		concerned := slices.DeleteFunc(slices.Clone(conflicts), func(c diagnose.Conflict) bool { return results[c.Members[0].Key].Result != outcome.result })
		if names := words.Distinct(concerned, func(c diagnose.Conflict) string { return describe.Name(c.Name) }); len(names) > 0 {
			sentences = append(sentences, fmt.Sprintf(outcome.sentence, words.List(names)))
		}
	}
	return sentences
}
