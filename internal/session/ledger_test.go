package session_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/journal"
	"cookieclash/internal/record"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/rig/paneltest"
	"cookieclash/internal/session"
	"cookieclash/rfc6265"
)

// Users have this on disk, so it must stay readable as it is.
const ledgerVersion1 = `{"version":1,"cookies":[{
	"cookie":{"domain":".example.com","expirationDate":1780318800,"hostOnly":false,"httpOnly":true,"name":"id","path":"/",
		"sameSite":"lax","secure":true,"session":false,"value":""},
	"length":6,"by":"https://dev.example.com/login/...","at":1780315140123,"order":7,"script":true,"besideOlder":true}]}`

// ledgersCookie is the one that ledgerVersion1 describes.
func ledgersCookie() rfc6265.Cookie {
	cookie := cookietest.Cookie("id=secret .example.com")
	cookie.Secure, cookie.HTTPOnly, cookie.SameSite, cookie.Expires = true, true, rfc6265.SameSiteLax, cookietest.Now.Add(time.Hour)
	return cookie
}

// restarted is a browser that has kept a ledger, and lost its journal.
type restarted struct {
	*paneltest.Browser
	ledger string
}

func (b restarted) ReadJournal(int64, int) (journal.Batch, error) {
	return journal.Batch{Last: 1, Ledgers: map[string]string{"0/example.com": b.ledger}}, nil
}

func originAfterRestart(t *testing.T, ledger string, cookie rfc6265.Cookie) (record.Origin, bool) {
	t.Helper()
	browser := &paneltest.Browser{
		Browser: cookietest.NewBrowser(), News: session.News{Page: "https://app.example.com/", Store: "0", Rules: rfc6265.Chromium},
	}
	browser.Jar.Put(cookie)
	m := session.New(session.Config{
		Jar: browser, Events: restarted{browser, ledger}, Storage: browser, Now: func() time.Time { return cookietest.Now },
	})
	m.Refresh()
	require.NoError(t, m.Failure())
	// Judging a site is what consults its ledger.
	m.Diagnosis.ProblemCount()
	return m.Recording.OriginOf(&cookie)
}

func ledgersOf(s *paneltest.Screen) map[string]string {
	s.Helper()
	s.Refresh()
	ledgers, err := s.App.Recording.Ledgers()
	require.NoError(s, err)
	return ledgers
}

func openWatched(t *testing.T) *paneltest.Screen {
	s := paneltest.Open(t)
	s.Browser.News.Store = "0"
	s.Browser.News.Opened = true
	s.Refresh()
	return s
}

func TestALedgerOfVersion1IsRead(t *testing.T) {
	origin, known := originAfterRestart(t, ledgerVersion1, ledgersCookie())
	assert.True(t, known)
	assert.Equal(t, record.Origin{
		URL: cookietest.URL("https://dev.example.com/login/..."), Value: "secret", At: time.UnixMilli(1780315140123).UTC(),
		Order: 7, Script: true, BesideOlder: true,
	}, origin)
}

func TestANewerOrDamagedLedgerIsIgnored(t *testing.T) {
	for _, ledger := range []string{strings.Replace(ledgerVersion1, `"version":1`, `"version":2`, 1), ledgerVersion1[:80]} {
		_, known := originAfterRestart(t, ledger, ledgersCookie())
		assert.False(t, known, ledger)
	}
}

func TestACookieThatChangedUnseenGetsNoOrigin(t *testing.T) {
	for name, change := range map[string]func(*rfc6265.Cookie){
		"length":  func(c *rfc6265.Cookie) { c.Value += "!" },
		"expiry":  func(c *rfc6265.Cookie) { c.Expires = c.Expires.Add(time.Second) },
		"session": func(c *rfc6265.Cookie) { c.Expires = time.Time{} },
		"flag":    func(c *rfc6265.Cookie) { c.HTTPOnly = false },
	} {
		cookie := ledgersCookie()
		change(&cookie)
		_, known := originAfterRestart(t, ledgerVersion1, cookie)
		assert.False(t, known, name)
	}
}

func TestTheLedgerHoldsNoValueAndNoToken(t *testing.T) {
	for path, want := range map[string]string{
		"/oauth2/v1/sign-in":           "/oauth2/v1/sign-in",
		"/login?code=letmein":          "/login",
		"/login/x7Token9":              "/login/...",
		"/otp/121212/check":            "/.../.../...",
		"/magic/abcdefghijklmnopqrstu": "/.../...",
		"/login/correct-horse":         "/login/...",
		"/qzkvwxjhtr/login":            "/.../login",
		"/as-secret":                   "/...",
	} {
		s := openWatched(t)
		s.Request("https://api.example.com"+path, "id=secret; Path=/")
		ledger := ledgersOf(s)["0/example.com"]
		assert.JSONEq(t, fmt.Sprintf(`{"version":1,"cookies":[{
			"cookie":{"domain":"api.example.com","hostOnly":true,"httpOnly":false,"name":"id","path":"/",
				"sameSite":"unspecified","secure":false,"session":true,"value":""},
			"length":6,"by":"https://api.example.com%s","at":1780315200000,"order":1}]}`, want), ledger, path)
		_, known := originAfterRestart(t, ledger, cookietest.Cookie("id=secret api.example.com"))
		assert.True(t, known, path)
	}
}

func TestTheLedgerHoldsNoTokenInACookiesOwnPath(t *testing.T) {
	s := openWatched(t)
	s.Request("https://api.example.com/login/letmein/confirm", "id=secret")
	ledger := ledgersOf(s)["0/example.com"]
	assert.NotContains(t, ledger, "letmein")
	cookie := cookietest.Cookie("id=secret api.example.com")
	cookie.Path = "/login/letmein"
	for _, stored := range []string{ledger, strings.Replace(ledger, `"path":"/login/..."`, `"path":"/login/letmein"`, 1)} {
		_, known := originAfterRestart(t, stored, cookie)
		assert.True(t, known, stored)
	}
}

func TestTheLedgerHoldsOnlyPresentCookiesOfWatchedSites(t *testing.T) {
	s := openWatched(t)
	s.Request("https://other.test/", "theirs=1")
	s.Request("https://api.example.com/login", "id=1")
	assert.NotEmpty(t, ledgersOf(s)["0/example.com"])
	assert.Nil(t, ledgersOf(s), "nothing has happened since")
	s.Request("https://api.example.com/logout", "id=; Max-Age=0")
	assert.Equal(t, map[string]string{"0/example.com": ""}, ledgersOf(s))
}
