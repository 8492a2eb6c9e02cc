package experiment

import (
	"slices"
	"strconv"

	"cookieclash/internal/describe"
	"cookieclash/rfc6265"
)

// Answer is what a server said to one try.
type Answer struct {
	Status int
	// Location, RetryAfter and Challenge are the Location, Retry-After and WWW-Authenticate headers as they came.
	Location, RetryAfter, Challenge string
	SetCookie                       []string
	// Body is a digest. It is empty if the body could not be read whole.
	Body string
}

// Try is one line of an experiment's table.
type Try struct {
	// Cookies says which were sent, such as "without access".
	Cookies string
	// Answer is the status, and where a redirect leads.
	Answer string
	Works  bool
}

// Remark is what the answer means.
func (t Try) Remark() string {
	if t.Works {
		return "works"
	}
	return "fails"
}

// reply is an answer, read for one request.
type reply struct {
	Answer
	to rfc6265.URL
	// turnedAway is set for what a wrong or missing cookie brings about.
	turnedAway bool
	// works is set for a 2xx, and for the redirect that the request got when it last worked with the same login.
	works bool
	// sent are the cookies as they went, and lines are the answer's, less those that a browser refuses.
	sent, lines []rfc6265.Cookie
	// renewed lists the sent cookies that the answer replaced.
	renewed []rfc6265.Key
}

func (r reply) isOK() bool { return r.Status/100 == 2 }

// isRefusal leaves out a 403, which may be what the real login gets.
func (r reply) isRefusal() bool { return r.turnedAway && r.Status != 403 }

// alike leaves out the query of a Location, which often holds a nonce.
func (r reply) alike(other reply) bool { return r.Status == other.Status && r.to == other.to }

func (r reply) String() string {
	if r.to.Host == "" || r.Status/100 != 3 {
		return strconv.Itoa(r.Status)
	}
	return strconv.Itoa(r.Status) + " to " + describe.Place(r.to)
}

func named(cookies []rfc6265.Cookie, name string) []rfc6265.Cookie {
	return slices.DeleteFunc(slices.Clone(cookies), func(c rfc6265.Cookie) bool { return c.Name != name })
}

func withKey(cookies []rfc6265.Cookie, key rfc6265.Key) *rfc6265.Cookie {
	if at := slices.IndexFunc(cookies, func(c rfc6265.Cookie) bool { return c.Key == key }); at >= 0 {
		return &cookies[at]
	}
	return nil
}
