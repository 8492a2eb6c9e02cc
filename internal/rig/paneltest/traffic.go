package paneltest

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"cookieclash/internal/journal"
	"cookieclash/internal/record"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/webext"
	"cookieclash/rfc6265"
)

// Request has the page call an address, which the fake browser's jar takes part in.
// The entry that it returns can be altered until the next Refresh.
func (s *Screen) Request(address string, setCookie ...string) *journal.Entry {
	return s.Browser.Request(s.Now, address, setCookie...)
}

// Request is Screen.Request for a test that draws nothing.
func (b *Browser) Request(now time.Time, address string, setCookie ...string) *journal.Entry {
	at := b.nextTime(now)
	from := rfc6265.Response{Request: rfc6265.Request{URL: cookietest.URL(address)}}
	request := &journal.Request{
		Type: "xmlhttprequest", Method: "GET", Status: 200, Started: at, Answered: at,
		RequestHeaders: record.Headers{{Name: "Cookie", Value: b.Jar.Header(from.Request, cookietest.Now)}},
	}
	entry := journal.Entry{URL: address, Frames: []string{address}, Request: request, After: []journal.Cookie{}}
	names := map[string]bool{}
	for _, line := range setCookie {
		outcome := b.Jar.Store(line, from, cookietest.Now)
		names[outcome.Cookie.Name] = true
		request.ResponseHeaders = append(request.ResponseHeaders, record.Header{Name: "Set-Cookie", Value: line})
		change := &journal.Change{Removed: outcome.Effect == rfc6265.Deleted, Replaced: outcome.Effect == rfc6265.Replaced, At: at}
		if change.Cookie.Cookie = webext.From(outcome.Cookie); change.Removed {
			change.Cookie.Cookie = webext.From(outcome.Previous)
		}
		if outcome.Effect != rfc6265.Refused && outcome.Effect != rfc6265.DeletedNothing {
			b.Journal = append(b.Journal, journal.Entry{Change: change})
		}
	}
	for _, cookie := range b.Jar.Cookies(from.URL.Host, cookietest.Now) {
		if names[cookie.Name] {
			entry.After = append(entry.After, journal.Cookie{Cookie: webext.From(cookie)})
		}
	}
	b.Journal, b.News.Recorded = append(b.Journal, entry), true
	return &b.Journal[len(b.Journal)-1]
}

// nextTime keeps the journal's entries in order while the clock stands still.
func (b *Browser) nextTime(now time.Time) journal.Time {
	return journal.Time(now.Add(time.Duration(len(b.Journal)) * time.Millisecond).UnixMilli())
}

// Post has the page post to an address, and get a status.
func (s *Screen) Post(address string, status int, setCookie ...string) {
	request := s.Request(address, setCookie...).Request
	request.Method, request.Status = "POST", status
	s.Refresh()
}

// OpenRefused shows a [Clash] whose good cookie a login was seen to set, and a POST that was then refused.
func OpenRefused(t *testing.T) *Screen {
	s := Open(t, Clash[1])
	s.LogIn("https://api.example.com/login", "id=good; Path=/")
	s.Post("https://api.example.com/orders", 401)
	return s
}

// DeleteScope clicks the first Delete beside a domain.
func (s *Screen) DeleteScope(domain string) {
	s.Helper()
	at := slices.IndexFunc(s.All("data-action", "delete-scope"), func(n *html.Node) bool { return Attribute(n, "data-domain") == domain })
	require.GreaterOrEqual(s, at, 0, "no Delete for %s in: %s", domain, s.Text())
	s.Use("delete-scope", at, "")
}

// Remove deletes a cookie, given in shorthand, as the user does in the browser's own tools.
func (s *Screen) Remove(shorthand string) {
	b, cookie := s.Browser, cookietest.Cookie(shorthand)
	b.Jar.Delete(cookie.Key)
	change := &journal.Change{Cookie: journal.Cookie{Cookie: webext.From(cookie)}, Cause: "explicit", Removed: true, At: b.nextTime(s.Now)}
	b.Journal, b.News.Recorded = append(b.Journal, journal.Entry{Change: change}), true
}
