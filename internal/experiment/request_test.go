package experiment

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/record"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/rfc6265"
)

const origin = "https://api.example.com"

func TestSafeAddresses(t *testing.T) {
	for want, paths := range map[bool]string{
		true: `/ /me /login /api/v2/users/7?page=2 /me#logout /blog/outlook /orders/123e4567-e89b-12d3-a456-426614174000 /?action=view`,
		false: `/logout /users/sign_out /api/signOut /LOGOUT /log%6Fut /auth/callback /signin-oidc /verify-email /token/refresh /posts/7/delete
			/r/a1b2c3d4e5f6a7b8c9d0e1f2a3b4 /?code=1 /?a=1&reset_token=2 /?%63ode=1 /wp-login.php?action=logout /?action=delete /?do=delete
			/?_method=DELETE /?logout /index.php?route=account%2Flogout /?a=1;code=2`,
	} {
		for path := range strings.FieldsSeq(paths) {
			_, safe := NewRequest("GET", origin+path, nil)
			assert.Equal(t, want, safe, path)
		}
	}
	for _, address := range []string{"", "/me", "wss://api.example.com/", "ftp://api.example.com/", "httpx://api.example.com/", "data:text/plain,a"} {
		_, safe := NewRequest("GET", address, nil)
		assert.False(t, safe, address)
	}
}

func TestOnlyGetAndHeadAreRepeated(t *testing.T) {
	for _, method := range []string{"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "get", ""} {
		_, safe := NewRequest(method, origin, nil)
		assert.Equal(t, method == "GET" || method == "HEAD", safe, method)
	}
	_, safe := NewRequest("GET", origin, record.Headers{{Name: "X-HTTP-Method-Override", Value: "DELETE"}})
	assert.False(t, safe)
}

func TestARepeatDropsWhatBelongsToOneSending(t *testing.T) {
	r, _ := NewRequest("GET", origin+"/me?q=secret#top", record.Headers{{Name: "Cookie", Value: "a=1"}, {Name: "If-None-Match", Value: "x"}, {Name: "Accept", Value: "*/*"}})
	assert.Equal(t, record.Headers{{Name: "Accept", Value: "*/*"}}, r.Headers)
	assert.Equal(t, origin+"/me?q=secret", r.Address)
	assert.Equal(t, "GET api.example.com/me", r.Name())
	jar := cookietest.Cookies("a=1"+own, "b=1 app.example.com", "c=1"+own+"/x")
	assert.Equal(t, jar[:1], r.Sent(rfc6265.Chromium, jar, cookietest.Now))
}

func TestRecorded(t *testing.T) {
	sets := func(cookie string, deletes bool) func(*record.Entry) {
		return func(r *record.Entry) {
			r.Lines = []*record.Line{{Outcome: rfc6265.Outcome{Cookie: cookietest.Cookie(cookie + own)}, Deletes: deletes}}
		}
	}
	for name, c := range map[string]struct {
		change func(*record.Entry)
		safe   bool
	}{
		"a call":                 {func(*record.Entry) {}, true},
		"a page with no cookies": {func(r *record.Entry) { r.Live.Type, r.Header = "main_frame", "" }, false},
		"a call that works":      {func(r *record.Entry) { r.Status = 200 }, false},
		"a missing page":         {func(r *record.Entry) { r.Status = 404 }, false},
		"renews a login":         {sets("session=1", false), true},
		"sets a preference":      {sets("theme=dark", false), true},
		"starts a login":         {sets("token=2", false), false},
		"ends a login":           {sets("session=", true), false},
		"clears the site":        {func(r *record.Entry) { r.Cleared = 1 }, false},
		"a POST":                 {func(r *record.Entry) { r.Method = "POST" }, false},
		"an image":               {func(r *record.Entry) { r.Live.Type = "image" }, false},
		"a call with no cookies": {func(r *record.Entry) { r.Header = "" }, false},
		"not heard leaving":      {func(r *record.Entry) { r.Live.Headers = nil }, false},
	} {
		row := &record.Entry{Status: 500, Header: "session=1", Live: &record.Live{Address: me.Address, Type: "xmlhttprequest", Headers: record.Headers{}}}
		row.Method, row.URL = me.Method, me.URL
		c.change(row)
		row.Sent = record.Pairs(row.Header)
		_, safe := Recorded(row, nil)
		assert.Equal(t, c.safe, safe, name)
	}
}

func TestReloadable(t *testing.T) {
	for address, want := range map[string]string{
		"/home?tab=2": "/home?tab=2", "/home#/orders/7": "/home#/orders/7", "/welcome?code=once": "/welcome",
		"/home#access_token=a": "/home", "/#/logout": "/", "/logout": "", "/auth/callback?code=1": "",
	} {
		got, safe := Reloadable(origin + address)
		assert.Equal(t, want != "", safe, address)
		assert.Equal(t, want, strings.TrimPrefix(got, origin), address)
	}
}
