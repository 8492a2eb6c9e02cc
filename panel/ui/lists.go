package ui

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// MostRows bounds a list that is only for reading.
const MostRows = 200

// AndMore ends a list that was cut short, if it was.
func AndMore(count int) g.Node {
	return g.Iff(count > 0, func() g.Node { return h.P(Dim("And " + words.Number(count) + " more.")) })
}

// CookieRow is a list item that names a cookie and its scope.
func CookieRow(cookie *rfc6265.Cookie, children ...g.Node) g.Node {
	return h.Li(h.Class("facts"), Code(describe.Name(cookie.Name)), Dim(describe.Scope(cookie.Key)), g.Group(children))
}
