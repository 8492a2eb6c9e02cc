package record

import (
	"slices"
	"time"

	"cookieclash/rfc6265"
)

// Handling is what the browser did with an entry's cookies. Package jar works it out.
type Handling struct {
	// Sent has the scopes that are known, and Duplicates are the names that it holds more than once.
	Sent       []rfc6265.Cookie
	Duplicates []string
	HeldBack   []HeldBack
	// Lost has the latest loss first.
	Lost  []Loss
	Lines []*Line
	// Cleared counts the cookies that a Clear-Site-Data header deleted.
	Cleared int
	// Denial is set when CORS kept the answer from the page, whatever its status.
	Denial *Denial
}

// HeldBack is a cookie that the browser held, but that a request did not carry.
type HeldBack struct {
	rfc6265.Cookie
	// Reasons are the engine's. With none, the call's credentials mode or a setting kept it back.
	Reasons []rfc6265.Reason
	// Changed is when it last got a value, if that was seen.
	Changed time.Time
}

// Loss is a cookie that a request would have carried, had it not gone.
type Loss struct {
	Event
	// Set is the response that had set it last, or nil.
	Set *Origin
}

// Denial is the header for which CORS refuses a request that has credentials.
type Denial struct {
	Header string
	// Has is the header's value, which is empty if it is missing. Needs is the value that would do.
	Has, Needs string
	Preflight  bool
	// OnlyWithCredentials is set when the same answer would do for a request without them.
	OnlyWithCredentials bool
	// Status is set, in place of a header, for a preflight that was not answered with a success.
	Status int
}

// Effects that only the real jar can show.
const (
	// Ignored is a line that breaks no rule, yet did nothing, as on a call without credentials.
	Ignored rfc6265.Effect = "ignored"
	// Unchanged is a line whose cookie the jar already held.
	Unchanged rfc6265.Effect = "unchanged"
)

// Line is one Set-Cookie line and its effect.
type Line struct {
	rfc6265.Outcome
	// Attributes is the line after its name and value.
	Attributes string
	// Deletes is set for a line that asks for a deletion, whatever came of it.
	Deletes bool
	// Checked is set when the effect is the real jar's, and no prediction.
	Checked bool
	// Unsure is set when the effect depends on a cookie that the traffic never showed.
	Unsure bool
	// Corrected is set when a later request proved a predicted refusal wrong.
	Corrected bool
	// LackedCredentials is set when the browser's own word shows that to be why it was ignored.
	LackedCredentials bool
	// Folded are the cookies that a comma has joined into this one line.
	Folded []rfc6265.Cookie
	// Displaces set the value that the line replaced or deleted, if that was seen.
	Displaces *Origin
	// Older are the cookies of its name that the host still gets, and that the response left in place. One of unknown scope has no Domain.
	Older []rfc6265.Cookie
}

// Heeded reports whether the browser acted on the line, even if there was nothing to do.
func (l *Line) Heeded() bool { return l.Effect != rfc6265.Refused && l.Effect != Ignored }

// Stores reports whether the line left its cookie in the jar.
func (l *Line) Stores() bool {
	return slices.Contains([]rfc6265.Effect{rfc6265.Stored, rfc6265.Replaced, Unchanged}, l.Effect)
}

// Offers is true for a line that asks for a cookie with a value, whatever came of it.
func (l *Line) Offers() bool { return !l.Deletes && l.Cookie.Value != "" }

// Happening is one kind of step in a cookie's life.
type Happening string

// The happenings.
const (
	Set      Happening = "set"
	Replaced Happening = "replaced"
	Deleted  Happening = "deleted"
	Expired  Happening = "expired"
	Evicted  Happening = "evicted"
)

// Ends reports whether the cookie is gone afterwards.
func (h Happening) Ends() bool { return h != Set && h != Replaced }

// Event is one step in a cookie's life.
type Event struct {
	What Happening
	// Cookie is the one that was stored, or that went.
	Cookie rfc6265.Cookie
	At     time.Time
	// By is the response or traced write behind it. It is nil for the browser's own doing, an untraced script or another tool.
	By *Origin
	// IsInferred is set where the browser did not say what happened, and only the jar shows the result.
	IsInferred bool
}

// CrowdedJar is what Chromium cuts a site's 180 cookies back to.
const CrowdedJar = 150
