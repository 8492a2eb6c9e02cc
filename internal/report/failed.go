package report

import (
	"strconv"
	"strings"

	"cookieclash/internal/describe"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

// Failed is a request that was turned away.
type Failed struct {
	// Method is empty for a request that only Resource Timing knows.
	Method string
	URL    rfc6265.URL
	Status int
	Manner traffic.Manner
	// Exchange is 0 for a request that was not recorded.
	Exchange int
}

// FailedOf sums up a recorded failure.
func FailedOf(f *traffic.Failure) *Failed {
	return &Failed{Method: f.Row.Method, URL: f.URL, Status: f.Row.Status, Manner: f.Manner, Exchange: f.Exchange}
}

// Request names it: "GET api.example.com/me".
func (f *Failed) Request() string { return strings.TrimSpace(f.Method + " " + describe.Place(f.URL)) }

// Clause says what became of it: "GET api.example.com/me got 401".
func (f *Failed) Clause() string {
	switch f.Manner {
	case traffic.ToLogin:
		return f.Request() + " was sent to the login page"
	case traffic.Loop:
		return f.Request() + " ended in a redirect loop"
	default:
		return f.Request() + " got " + strconv.Itoa(f.Status)
	}
}
