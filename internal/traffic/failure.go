package traffic

import (
	"slices"
	"strings"
	"time"

	"cookieclash/internal/known"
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
	CORS    Manner = "cors"
	// Restarted is an answer that opens a session again, because the last one did not come back.
	Restarted Manner = "restarted"
	// Diverted is a redirect to an address of any name, where the request's login was missing or had been replaced.
	Diverted Manner = "diverted"
	// SentBack is a page that a form led to with a new session, and that leads back to the form.
	SentBack Manner = "sent-back"
	// Abandoned is a callback that ends with no login.
	Abandoned Manner = "abandoned"
	// LoggedOut is a logout that a login's own redirects led to.
	LoggedOut Manner = "logged-out"
)

// MannerOf says whether an answer is, by itself, one that a missing or wrong cookie brings about.
func MannerOf(u rfc6265.URL, status int, location rfc6265.URL, headerBytes int) Manner {
	switch {
	case slices.Contains([]int{401, 403, 419, 431}, status), status == 400 && headerBytes >= largeHeader:
		return Denied
	case status >= 400 && known.IsCallback(u):
		return Denied
	// A login may lead on to another, and a logout usually ends at one.
	case status/100 == 3 && location.Host != "" && known.IsLogin(location):
		if purpose := known.Address(u).Purpose; purpose != known.Login && purpose != known.Logout {
			return ToLogin
		}
	}
	return ""
}

// Failure is a request that was turned away. Most only mean that nobody is logged in.
type Failure struct {
	Occasion
	Row    *Row
	Manner Manner
	// Denial is set when CORS kept the answer from the page, whatever its status.
	Denial *Denial
	// Banners say which server answered.
	Banners []string
	// pairs is the header, sorted once it is needed, since every conflict asks what it carried.
	pairs []string
	// Sent has the scopes that are known.
	Sent     []rfc6265.Cookie
	HeldBack []HeldBack
	Lost     []Loss
	// Cleared lists the cookies that the refusal, or the page that it led to, then deleted.
	Cleared []rfc6265.Key
	// Missing is a cookie that the flow had set, and that did not come back with this request.
	Missing *Awaited
	// Precursor is the earlier request at which the server began the session that this one carried, for lack of the last. It did
	// not fail itself.
	Precursor *Failure
	// Login is the login that this was the first request to fail after, if there was one.
	Login *Row
	// Shown is the page that the tab last came to rest on, if that was recorded.
	Shown rfc6265.URL
	// HadWorked is set when the same request has succeeded with any cookies, and WorkedBefore when with the very same header.
	HadWorked, WorkedBefore bool
	// WorkedElsewhere is set when the host's latest successful call had the very same header.
	WorkedElsewhere bool
	// CallsWithCookies is set when any call to the host has succeeded with cookies, and WritesWithoutToken when one that is
	// no GET has succeeded without a CSRF header.
	CallsWithCookies, WritesWithoutToken bool
	// Roles has what is known of each name that was sent.
	Roles map[string]known.CookieRole
	// Accepted has, by name, the latest request of this one's sort that the host let in with the value sent.
	Accepted map[string]Stop
	// Repeats is set when nothing has changed since the same request last failed.
	Repeats bool
	// first is the course of the first of a run of failures, since a reload begins a new one.
	first Course
	// ended is shared by a run of failures of one request.
	ended *bool
	// lines and described say when Sent, HeldBack and Lost were worked out.
	lines     int
	described time.Time
}

// Ended reports whether the same request has succeeded since.
func (f *Failure) Ended() bool { return *f.ended }

// Carried reports whether the request held a cookie's name and value.
func (f *Failure) Carried(cookie *rfc6265.Cookie) bool {
	if f.pairs == nil {
		f.pairs = slices.Sorted(strings.SplitSeq(f.Row.Header, "; "))
	}
	_, found := slices.BinarySearch(f.pairs, rfc6265.Header([]rfc6265.Cookie{*cookie}))
	return found && cookie.MatchesHost(f.URL.Host) && cookie.MatchesPath(f.URL.Path)
}

// InFlowOf reports whether the request, or its first try, belongs to the flow that set a cookie.
func (f *Failure) InFlowOf(set *Origin) bool {
	return set.Exchange != 0 && (f.Row.Flow == set.Flow || f.first.Flow == set.Flow)
}

// TooLarge reports whether the request was refused for the size of its header.
func (f *Failure) TooLarge() bool {
	return f.Row.Status == 431 || f.Row.Status == 400 && len(f.Row.Header) >= largeHeader
}

// OnPageOf is InFlowOf for one document and the redirects that led to it.
func (f *Failure) OnPageOf(set *Origin) bool {
	return set.Exchange != 0 && (f.Row.Page == set.Page || f.first.Page == set.Page)
}

// ReturnsFromOtherStart reports whether a callback belongs to an earlier start of a login, and whether its state shows that.
func (f *Failure) ReturnsFromOtherStart(earlier, latest *Origin) (may, surely bool) {
	state := f.Row.Query.state
	if state == 0 || latest.signOnState == 0 {
		return true, false
	}
	return state != latest.signOnState, state == earlier.signOnState
}
