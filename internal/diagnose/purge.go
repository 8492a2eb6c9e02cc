package diagnose

import (
	"slices"

	"cookieclash/rfc6265"
)

// Basis is how a cookie is known to be stale. Scripts rely on these names.
type Basis string

// The bases.
const (
	Seen  Basis = "seen"
	Test  Basis = "test"
	Guess Basis = "guess"
)

// Weaker gives the basis that proves less. An empty one counts for nothing.
func Weaker(a, b Basis) Basis {
	order := []Basis{"", Seen, Test, Guess}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

// PurgeOf lists the cookies that one click deletes, each once, and the weakest basis of any.
func PurgeOf(findings []Finding) (plan []rfc6265.Cookie, basis Basis) {
	planned := map[rfc6265.Key]bool{}
	for i := range findings {
		for _, cookie := range findings[i].Stale {
			if !planned[cookie.Key] {
				planned[cookie.Key] = true
				plan, basis = append(plan, cookie), Weaker(basis, findings[i].Basis)
			}
		}
	}
	return plan, basis
}

// PurgePlan is PurgeOf for conflicts alone.
func PurgePlan(conflicts []Conflict) []rfc6265.Cookie {
	findings := make([]Finding, len(conflicts))
	for i := range conflicts {
		findings[i].Stale, _ = conflicts[i].stale()
	}
	plan, _ := PurgeOf(findings)
	return plan
}

func (c *Conflict) stale() (cookies []rfc6265.Cookie, basis Basis) {
	for _, member := range c.Members {
		if member.Verdict == Stale {
			cookies, basis = append(cookies, member.Parts...), Weaker(basis, member.Basis)
		}
	}
	return cookies, basis
}

// deletable gives the jar's own copies of some cookies, less those that have changed or are protected.
func (s *Scene) deletable(cookies []rfc6265.Cookie) []rfc6265.Cookie {
	return slices.DeleteFunc(slices.Clone(s.Cookies), func(held rfc6265.Cookie) bool {
		return s.Protected[held.Key] || !slices.ContainsFunc(cookies, func(c rfc6265.Cookie) bool { return c.Key == held.Key && c.Value == held.Value })
	})
}
