package traffic

import (
	"slices"
	"strings"

	"cookieclash/rfc6265"
)

const (
	mostFailures = 100
	// largeHeader is the least that any usual server refuses.
	largeHeader = 4096
)

// Manner is how a request failed. It is empty for one that did not.
type Manner string

// The manners.
const (
	Denied  Manner = "denied"
	ToLogin Manner = "to-login"
	Loop    Manner = "loop"
)

// MannerOf says whether an answer is one that a missing or wrong cookie brings about.
func MannerOf(u rfc6265.URL, status int, location rfc6265.URL, headerBytes int) Manner {
	switch {
	case status == 401 || status == 403 || status == 419 || status == 431:
		return Denied
	case status == 400 && (IsCallback(u) || headerBytes >= largeHeader):
		return Denied
	// A login may lead on to another, and a logout usually ends at one.
	case status/100 == 3 && location.Host != "" && IsLogin(location) && !IsLogin(u) && !IsLogout(u):
		return ToLogin
	default:
		return ""
	}
}

// Failure is a request that was turned away. Most only mean that nobody is logged in.
type Failure struct {
	Occasion
	Row    *Row
	Manner Manner
	// Ended is set once the same request has succeeded.
	Ended bool
}

// Carried reports whether the request held a cookie's name and value.
func (f *Failure) Carried(cookie *rfc6265.Cookie) bool {
	return cookie.MatchesHost(f.URL.Host) && cookie.MatchesPath(f.URL.Path) && f.Row.Carried(cookie)
}

func (t turn) manner() Manner {
	if live := t.Exchange.Live; live != nil && (strings.Contains(live.Error, "TOO_MANY_REDIRECTS") || strings.Contains(live.Error, "REDIRECT_LOOP")) {
		return Loop
	}
	return MannerOf(t.URL, t.Status, t.Location, len(t.Header))
}

// noteOutcome keeps the latest failure of each request, until that request succeeds.
func (t turn) noteOutcome() {
	if t.Script || t.Method == "OPTIONS" {
		return
	}
	manner := t.manner()
	if manner == "" && !t.row.Succeeded() {
		return
	}
	t.failures = slices.DeleteFunc(t.failures, func(f *Failure) bool {
		// An answer says nothing of a request that was sent after it was.
		same := f.Row.SameRequest(t.row) && !f.Row.At.After(t.Started)
		if same {
			f.Ended = manner == ""
			t.revision++
		}
		return same
	})
	if manner == "" {
		return
	}
	t.row.Failure = &Failure{Occasion: t.occasion(), Row: t.row, Manner: manner}
	if len(t.failures) == mostFailures {
		t.failures = slices.Delete(t.failures, 0, 1)
	}
	t.failures = append(t.failures, t.row.Failure)
	t.revision++
}
