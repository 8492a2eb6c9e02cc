// Package diagnose turns cookies and traffic into findings and purge plans.
// It is pure: it reads no clock, file or browser.
package diagnose

import (
	"time"

	"cookieclash/internal/conflict"
	"cookieclash/internal/known"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

// Scene is everything that is known at one moment.
type Scene struct {
	Rules rfc6265.Rules
	Now   time.Time
	// Cookies are in header order within each site.
	Cookies   []rfc6265.Cookie
	Protected map[rfc6265.Key]bool
	Origins   traffic.Origins
	Facts     traffic.Facts
	conflict.Standing
	// Tests and Accusations are what repeating requests has shown.
	Tests       conflict.Tests
	Accusations []Accusation
	// Hosts holds an address for each host that was seen in use.
	Hosts []rfc6265.URL
	// Stack is the site's server, or nil if it is unknown.
	Stack *known.Stack
	// IsLive is set for a browser's own cookies, of which none is called stale on a guess.
	IsLive bool
	// Deleted says when the user last deleted a cookie.
	Deleted map[rfc6265.Key]time.Time
}

func (s *Scene) evidence() *conflict.Evidence {
	return &conflict.Evidence{
		Rules: s.Rules, Now: s.Now, Cookies: s.Cookies, Protected: s.Protected, Origins: s.Origins, Failures: s.Facts.Failures,
		Tests: s.Tests, IsLive: s.IsLive,
		Standing: s.Standing,
	}
}

// Conflicts finds every conflict, the worst first, and decides which members are stale.
func (s *Scene) Conflicts() []conflict.Conflict { return s.evidence().Conflicts() }
