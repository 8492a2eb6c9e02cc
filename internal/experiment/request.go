// Package experiment decides which cookies to try, by repeating a refused request, and what the
// answers prove. It sends nothing itself, so the panel and the command share it.
package experiment

import (
	"slices"
	"strings"
	"time"

	"cookieclash/internal/describe"
	"cookieclash/internal/known"
	"cookieclash/internal/login"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// Request is one that is safe to repeat.
type Request struct {
	rfc6265.Request
	// Address keeps the query.
	Address string
	// Headers are sent as they are. They hold no Cookie.
	Headers record.Headers
	// Status is what the page got.
	Status int
	// Worked is the latest time that it was recorded to succeed, or nil.
	Worked *record.Entry
	// IsLater is set for one that the page did not make while it loaded, so that a reload would not send it anyway.
	IsLater bool
	// row is nil for a request that was not recorded.
	row *record.Entry
	// refusal is nil for one that only got an error.
	refusal *login.Refusal
}

// Name is the request in a sentence. It leaves out the query, which may hold a secret.
func (r *Request) Name() string { return r.Method + " " + describe.Place(r.URL) }

// Sent lists, in header order, the cookies of a jar that the browser would send.
func (r *Request) Sent(rules rfc6265.Rules, jar []rfc6265.Cookie, now time.Time) []rfc6265.Cookie {
	return slices.DeleteFunc(slices.Clone(jar), func(c rfc6265.Cookie) bool {
		// Across sites the user's settings have a say too, so only what the browser did send counts.
		isThirdParty := r.row != nil && r.row.CrossSite && len(r.Frames) > 0
		return rules.Withholds(c, r.Request, now) != nil || isThirdParty && !r.row.Carried(&c)
	})
}

// ownHeaders belong to one sending, and would spoil a repeat.
var ownHeaders = []string{"cookie", "range", "if-range", "if-none-match", "if-modified-since", "content-length", "cache-control",
	"pragma", "upgrade"}

// NewRequest checks that a request is safe to repeat, as far as its method and address tell.
func NewRequest(method, address string, headers record.Headers) (Request, bool) {
	address, _, _ = strings.Cut(address, "#")
	u, err := rfc6265.ParseURL(address)
	_, query, _ := strings.Cut(address, "?")
	isWeb, onlyReads := err == nil && strings.HasPrefix(address, "http"), method == "GET" || method == "HEAD"
	if !isWeb || !onlyReads || known.IsOneOff(u, query) {
		return Request{}, false
	}
	// Some frameworks let a header turn a GET into anything.
	if headers.First("x-http-method-override")+headers.First("x-method-override")+headers.First("x-http-method") != "" {
		return Request{}, false
	}
	headers = slices.DeleteFunc(slices.Clone(headers), func(h record.Header) bool {
		return slices.Contains(ownHeaders, strings.ToLower(h.Name))
	})
	return Request{Request: rfc6265.Request{URL: u, Method: method}, Address: address, Headers: headers}, true
}

// Recorded makes a request of one that was refused with cookies, if it is safe to repeat.
func Recorded(row *record.Entry, refusal *login.Refusal) (Request, bool) {
	isRepeatable := row.Live.Headers != nil && slices.Contains([]string{"main_frame", "sub_frame", "xmlhttprequest"}, row.Live.Type)
	if !isRepeatable || row.Header == "" || !isRefused(row, refusal) || ChangesLogin(row, refusal) {
		return Request{}, false
	}
	r, safe := NewRequest(row.Method, row.Live.Address, row.Live.Headers)
	r.Frames, r.Initiator, r.Status, r.row, r.refusal = row.Frames, row.Initiator, row.Status, row, refusal
	return r, safe
}

// isRefused leaves out a CORS failure, to which the extension's own requests are not subject.
// So is a page that was served with the form or a link to it: a repeat would get the same status whether or not it worked.
func isRefused(row *record.Entry, f *login.Refusal) bool {
	if f != nil {
		return f.EndedBy == nil && !f.IsFickle && f.Manner != login.CORS && !f.IsServed()
	}
	return record.IsError(row.Status)
}

// MayBeRefusedFor reports whether one of some cookies could be why the request fails. A guest with only analytics cookies is just logged out.
func (r *Request) MayBeRefusedFor(sent []rfc6265.Cookie) bool {
	isTurnedAway := r.refusal != nil && !r.refusal.TooLarge()
	return slices.ContainsFunc(sent, func(c rfc6265.Cookie) bool { return !isTurnedAway || known.Cookie(&c).Role != known.Bystander })
}

// ChangesLogin reports whether an exchange was seen to start or end a login. To renew one that it carried is neither.
func ChangesLogin(row *record.Entry, refusal *login.Refusal) bool {
	carried := record.Pairs(row.Header)
	startsOrEnds := func(l *record.Line) bool {
		replacesOwn := !l.Deletes && len(named(carried, l.Cookie.Name)) > 0
		isOrdinary := row.Status/100 == 2 && !known.IsLogin(row.URL)
		isRenewal := replacesOwn && (row.Carried(&l.Cookie) || isOrdinary)
		return (known.Cookie(&l.Cookie).IsLogin() || l.Cookie.HTTPOnly) && !isRenewal
	}
	// A server may open an empty session for anyone whom it turns away.
	return row.Cleared > 0 || refusal == nil && slices.ContainsFunc(row.Lines, startsOrEnds)
}

// Reloadable gives the address at which a page can be loaded again by GET. A one-time query is left off, as the page itself would.
func Reloadable(address string) (string, bool) {
	whole, fragment, hasFragment := strings.Cut(address, "#")
	bare, _, _ := strings.Cut(whole, "?")
	for _, candidate := range []string{whole, bare} {
		if r, safe := NewRequest("GET", candidate, nil); safe {
			// A fragment is a page's route, or else holds a token.
			if hasFragment && !known.IsOneOff(rfc6265.URL{Path: fragment}, fragment) {
				return r.Address + "#" + fragment, true
			}
			return r.Address, true
		}
	}
	return "", false
}

// Rank puts a request that was turned away before one that only got an error.
func Rank(requests []Request) {
	rank := func(r Request) int {
		if r.refusal != nil {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(requests, func(a, b Request) int { return rank(a) - rank(b) })
}
