package rfc6265

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// FuzzSetCookie checks that no line escapes its site, and that the outcome tells the truth about the jar.
func FuzzSetCookie(f *testing.F) {
	for _, seed := range []string{
		"a=1", "=x", "a", "a=1; Domain=.Example.com; Path=/x", "a=1; Domain=com", "a=; Max-Age=0", "a=1; Max-Age=99999999999999999999",
		"a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT", "__Host-a=1; Secure; Path=/", "a=1; Secure; SameSite=None; Partitioned", "a=\x00",
		"a=1; Expires=(6/15-2099 1:2 PM GMT-0800", "a=1; Domain=Ü.example.com",
	} {
		f.Add(seed)
	}
	from := Response{Request: Request{URL: URL{Scheme: "https", Host: "api.example.com", Path: "/x/y"}}}
	now := time.Date(2026, time.June, 1, 0, 0, 0, 0, time.UTC)
	f.Fuzz(func(t *testing.T, line string) {
		for _, rules := range []Rules{RFC6265, Chromium, Firefox} {
			jar := NewJar(rules)
			outcome := jar.Store(line, from, now)
			assert.Equal(t, outcome.Effect == Refused, len(outcome.Reasons) > 0)
			if outcome.Effect != Stored {
				assert.Empty(t, jar.Cookies(from.URL.Host, now))
				continue
			}
			assert.Equal(t, []Cookie{outcome.Cookie}, jar.Cookies(from.URL.Host, now))
			assert.Contains(t, []string{"api.example.com", "example.com"}, outcome.Cookie.Domain)
			assert.Equal(t, Replaced, jar.Store(line, from, now).Effect)
		}
	})
}
