// Package traffic says what happened to cookies: the exchanges, and the model jar
// that they correct. It raises no finding.
package traffic

import (
	"slices"
	"strings"
	"time"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// Exchange is a request and its response, reduced to what concerns cookies.
type Exchange struct {
	rfc6265.Response
	Started, Answered time.Time
	Status            int
	// Header is the request's Cookie header.
	Header string
	// Scoped holds those of the sent cookies whose scope the recording gives.
	Scoped []rfc6265.Cookie
	// CrossSite is set when SameSite may have kept cookies out of Header.
	CrossSite bool
	SetCookie []string
	// Banners are the values of the Server and X-Powered-By headers.
	Banners []string
	Circumstances
	// Unsent holds what the real jar had for the host beside Header. It is nil where that was not read.
	Unsent []rfc6265.Cookie
	// Location is where a redirect leads.
	Location rfc6265.URL
	// ClearsCookies is set for a Clear-Site-Data header that covers them.
	ClearsCookies bool
	// PageRef names the HAR page of a request that does not say itself what it was for, and Accept is then how that header begins.
	PageRef, Accept string
	// View is what a document's body in a file shows of a login. It is nil where the file has no such body.
	View *record.View
	// SendsPassword is set where a file shows that the request's body had a password field.
	SendsPassword bool
	// Live and Check are nil for a file. Check is nil too where the jar could not be read.
	Live  *Live
	Check *Check
}

// Live is what only the browser itself can tell of an exchange.
type Live struct {
	// Tab is -1 for the request of a worker that serves no open page.
	Tab int
	// Served lists the tabs that a worker may have made the request for. Tab is the likeliest.
	Served []int
	// Address keeps its query, which may hold a secret.
	Address string
	// Type is webRequest's, such as "xmlhttprequest".
	Type string
	// Headers are the request's. They are nil if it was not heard leaving.
	Headers           Headers
	Preflight, Cached bool
	// Caller is the line that made the call or the write, if that is known.
	Caller Caller
}

// InTab reports whether the request counts for a tab's page.
func (l *Live) InTab(tab int) bool { return l.Tab == tab || slices.Contains(l.Served, tab) }

// ByWorker reports whether a service worker or a shared one made the request.
func (l *Live) ByWorker() bool { return l.Tab < 0 || l.Served != nil }

// Caller is a line of a script, counted from 1.
type Caller struct {
	File string
	Line int
}

// Pairs splits a Cookie header into cookies that have only a name and a value.
func Pairs(header string) []rfc6265.Cookie {
	pairs := make([]rfc6265.Cookie, 0, strings.Count(header, ";")+1)
	for pair := range strings.SplitSeq(header, ";") {
		if pair = strings.Trim(pair, " \t"); pair == "" {
			continue
		}
		name, value, named := strings.Cut(pair, "=")
		if !named {
			name, value = "", name
		}
		pairs = append(pairs, rfc6265.Cookie{Key: rfc6265.Key{Name: strings.TrimRight(name, " \t")}, Value: strings.TrimLeft(value, " \t")})
	}
	return pairs
}
