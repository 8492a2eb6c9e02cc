package conflict

import (
	"slices"

	"cookieclash/rfc6265"
)

// Basis is how a cookie is known to be stale. Scripts rely on these names.
type Basis string

// The bases.
const (
	Seen Basis = "seen"
	Test Basis = "test"
	// Guess is only ever said of a file, from which nothing is deleted.
	Guess Basis = "guess"
)

// Weaker gives the basis that proves less. An empty one counts for nothing.
func Weaker(a, b Basis) Basis {
	order := []Basis{"", Seen, Test, Guess}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

// Stale lists the cookies of the stale members, and the weakest basis of any.
func (c *Conflict) Stale() (cookies []rfc6265.Cookie, basis Basis) {
	for _, member := range c.Members {
		if member.Verdict == Stale {
			cookies, basis = append(cookies, member.Parts...), Weaker(basis, member.Basis)
		}
	}
	return cookies, basis
}

// PurgePlan lists the stale cookies of some conflicts, each once.
func PurgePlan(conflicts []Conflict) (plan []rfc6265.Cookie) {
	planned := map[rfc6265.Key]bool{}
	for i := range conflicts {
		stale, _ := conflicts[i].Stale()
		for _, cookie := range stale {
			if !planned[cookie.Key] {
				planned[cookie.Key], plan = true, append(plan, cookie)
			}
		}
	}
	return plan
}
