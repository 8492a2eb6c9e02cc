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
	type version struct {
		key   rfc6265.Key
		value string
	}
	wanted := make(map[version]bool, len(cookies))
	for i := range cookies {
		wanted[version{cookies[i].Key, cookies[i].Value}] = true
	}
	var held []rfc6265.Cookie
	for i := range s.Cookies {
		if c := &s.Cookies[i]; wanted[version{c.Key, c.Value}] && !s.Protected[c.Key] {
			held = append(held, *c)
		}
	}
	return held
}

// lessKept leaves out the cookies that a conflict shows as the ones to keep.
func (p *pass) lessKept(cookies []rfc6265.Cookie) []rfc6265.Cookie {
	kept := map[rfc6265.Key]bool{}
	for _, conflict := range p.conflicts() {
		for _, member := range conflict.Members {
			if member.Verdict == Keep || member.Verdict == Live {
				for i := range member.Parts {
					kept[member.Parts[i].Key] = true
				}
			}
		}
	}
	return slices.DeleteFunc(cookies, func(c rfc6265.Cookie) bool { return kept[c.Key] })
}
