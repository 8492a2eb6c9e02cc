package panel

import (
	"slices"

	"cookieclash/rfc6265"
)

// chosenCookies lists the cookies that are ticked in the Cookies view, in header order.
func (p *Panel) chosenCookies() []rfc6265.Cookie {
	return slices.DeleteFunc(slices.Clone(p.heldOn(p.site)), func(c rfc6265.Cookie) bool { return !p.chosen[c.Key] })
}
