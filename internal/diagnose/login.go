package diagnose

import (
	"slices"

	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// ConcernsLogin guesses whether a finding is about a credential, or about the state of a login.
func (f *Finding) ConcernsLogin() bool {
	isNamed := func(role known.CookieRole) bool { return role.IsNamedLogin() || role.Role == known.State }
	return f.isOfAttempt || isNamed(known.Name(f.Name)) || slices.ContainsFunc(f.Cookies, func(c rfc6265.Cookie) bool { return isNamed(known.Cookie(&c)) })
}

// isTracker is true for a third party's cookie that does not look like a login. Pages have many, and their owners are elsewhere.
func isTracker(e *record.Entry, cookie *rfc6265.Cookie) bool {
	return e.IsThirdParty() && !mayBeLogin(cookie)
}

// mayBeLogin leaves out only a CSRF token.
func mayBeLogin(cookie *rfc6265.Cookie) bool {
	role := known.Cookie(cookie).Role
	return role.IsLogin() || role == known.State
}

func renews(cookie *rfc6265.Cookie) bool { return known.Cookie(cookie).Role == known.Refresh }

func isBystander(name string) bool { return known.Name(name).Role == known.Bystander }
