package traffic

import (
	"time"

	"cookieclash/rfc6265"
)

// Origin is the response, or the traced write, that set or deleted a cookie.
type Origin struct {
	Method string
	URL    rfc6265.URL
	// Value is what was set. Once the cookie holds something else, this
	// response is no longer evidence about it.
	Value string
	// Order grows with each Set-Cookie line seen.
	Order int
	// Exchange is the request's ID, and At is when it was answered.
	Exchange int
	At       time.Time
	Course
	// Started is when its request began.
	Started time.Time
	// DefaultPath is set for a line with no Path, and MaybeIgnored for a file's cross-origin call that carried no cookie.
	DefaultPath, MaybeIgnored bool
	// CalledFrom is the host of the page that made the request.
	CalledFrom string
	// Script is set for a traced write, and Caller is then its line.
	Script bool
	Caller Caller
	// Part is what its request was to a login, and signOnState is the digest of the state that a sign-on began with.
	Part
	signOnState uint64
	// IsSureLogin is set for a login's post, and for a callback with a grant.
	IsSureLogin bool
	// IsBackground is set for a GET that was no navigation, and IsPrefetch as for its request.
	IsBackground, IsPrefetch bool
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

// Recall takes an origin from before the history began, unless the cookie has changed since.
func (h *History) Recall(key rfc6265.Key, origin Origin) {
	if _, seen := h.Origins[key]; !seen && len(h.Life(key)) == 0 {
		turn{History: h, site: rfc6265.Site(key.Domain)}.record(key.Name)
		h.Origins[key] = origin
	}
}
