// Package diagnose turns cookies and traffic into findings and purge plans.
// It is pure: it reads no clock, file or browser.
package diagnose

import (
	"time"

	"cookieclash/internal/stack"
	"cookieclash/rfc6265"
)

// Scene is everything that is known at one moment.
type Scene struct {
	Rules rfc6265.Rules
	Now   time.Time
	// Cookies are in header order within each site.
	Cookies   []rfc6265.Cookie
	Protected map[rfc6265.Key]bool
	// Origins says which response last set a cookie, where one was seen.
	Origins map[rfc6265.Key]Origin
	// Hosts holds an address for each host that was seen in use.
	Hosts []rfc6265.URL
	// Stack is the site's server, or nil if it is unknown.
	Stack *stack.Stack
	// Deleted says when the user last deleted a cookie.
	Deleted map[rfc6265.Key]time.Time
}

// Origin is the response that set a cookie.
type Origin struct {
	URL rfc6265.URL
	// Value is what was set. Once the cookie holds something else, this
	// response is no longer evidence about it.
	Value string
	// Order grows with each Set-Cookie line seen.
	Order int
	// Exchange is the request's ID, and At is when it was answered.
	Exchange int
	At       time.Time
	// BesideOlder is set when the host also gets an older cookie of the name, which the response left in place.
	BesideOlder bool
}

// OriginOf finds the response that gave a cookie its present value.
func (s *Scene) OriginOf(cookie *rfc6265.Cookie) (Origin, bool) {
	origin, seen := s.Origins[cookie.Key]
	return origin, seen && origin.Value == cookie.Value
}
