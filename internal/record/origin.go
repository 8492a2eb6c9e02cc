package record

import (
	"time"

	"cookieclash/rfc6265"
)

// Origin is the response, or the traced write, that set or deleted a cookie. It outlasts that entry.
type Origin struct {
	Method string
	URL    rfc6265.URL
	// Value is what was set. Once the cookie holds something else, this
	// response is no longer evidence about it.
	Value string
	// Order grows with each Set-Cookie line seen.
	Order int
	// Exchange is the entry's ID, and At is when it was answered.
	Exchange int
	At       time.Time
	// MaybeIgnored is set for a file's cross-origin call that carried no cookie.
	MaybeIgnored bool
	// Script is set for a traced write, and Caller is then its line.
	Script bool
	Caller Caller
	// Cleared is set for a Clear-Site-Data header.
	Cleared bool
	// BesideOlder is set when the host also gets an older cookie of the name, which the response left in place.
	BesideOlder bool
}

// Origins says which response last set each cookie, where one was seen.
type Origins map[rfc6265.Key]Origin

// Of finds the response that gave a cookie its present value.
func (o Origins) Of(cookie *rfc6265.Cookie) (Origin, bool) {
	origin, seen := o[cookie.Key]
	return origin, seen && origin.Value == cookie.Value
}
