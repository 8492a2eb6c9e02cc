package diagnose

import (
	"slices"

	"cookieclash/rfc6265"
)

// Result is what repeating a request showed of one member of a conflict.
type Result int

// The results.
const (
	// Works is the one member that the request works with, and Fails is any other.
	Works Result = iota + 1
	Fails
	// Several, NoneWorks and Unclear leave all members where they are.
	Several
	NoneWorks
	Unclear
	// Untold is for a request that does not care, or could not be repeated. The next basis then applies.
	Untold
)

// Tested is a member's result, which holds only while it has the value that was tried.
type Tested struct {
	Value  string
	Result Result
	// Request names what was repeated, as in "GET api.example.com/me".
	Request string
}

// Tests holds the results by each member's key.
type Tests map[rfc6265.Key]Tested

// Of gives the results for a conflict's members, or nil unless each was tried as it now is.
func (t Tests) Of(c *Conflict) []Tested {
	results := make([]Tested, len(c.Members))
	for i := range c.Members {
		if results[i] = t[c.Members[i].Key]; results[i].Result == 0 || results[i].Value != c.Members[i].Value() {
			return nil
		}
	}
	return results
}

// ruleByTest outranks what was seen.
func (s *Scene) ruleByTest(c *Conflict, ruled rulings) {
	results := s.Tests.Of(c)
	for i, tested := range results {
		switch member := &c.Members[i]; tested.Result {
		case Works:
			ruled.give(member, ruling{Live, Test, tested.Request + " works with it alone"})
		case Fails:
			ruled.give(member, ruling{Stale, Test, tested.Request + " does not work with it"})
		case Untold:
		default:
			ruled.give(member, ruling{Undecided, Test, ""})
		}
	}
	if c.Tested = 0; results != nil {
		c.Tested = results[0].Result
	}
}

// WantsTest reports whether asking the server could tell more than is known.
func (c *Conflict) WantsTest() bool {
	return c.Harmless == "" && c.Tested == 0 && (c.Difference() != "" || slices.ContainsFunc(c.Members, func(m Member) bool { return m.Basis == Guess }))
}
