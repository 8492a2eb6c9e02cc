package panel

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/har"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

// request has the page call an address, which the fake browser's jar takes part in.
func (s *screen) request(address string, setCookie ...string) {
	from := rfc6265.Response{Request: rfc6265.Request{URL: cookietest.URL(address)}}
	entry := har.Entry{
		StartedDateTime: cookietest.Now.Format(time.RFC3339), Method: "GET", URL: address, Status: 200,
		RequestHeaders: traffic.Headers{{Name: "Cookie", Value: s.browser.Jar.Header(from.Request, cookietest.Now)}},
	}
	for _, line := range setCookie {
		s.browser.Jar.Store(line, from, cookietest.Now)
		entry.ResponseHeaders = append(entry.ResponseHeaders, traffic.Header{Name: "Set-Cookie", Value: line})
	}
	s.browser.news.Traffic = append(s.browser.news.Traffic, entry)
}

func TestRoutineRequestsCannotPushOutALogin(t *testing.T) {
	s := open(t)
	s.request("https://api.example.com/login", "id=1")
	for i := range 2 * keptRows {
		s.request(fmt.Sprintf("https://app.example.com/%d.png", i))
	}
	s.refresh()
	s.click("show-traffic")
	s.see("/login", "Stored on api.example.com.")
	assert.Len(t, s.all("class", "exchange"), 1)
	assert.Len(t, s.panel.traffic.routine, keptRows)

	s.use("all-requests", 0, "true")
	assert.Len(t, s.all("class", "exchange"), rowsAtOnce)
	s.click("more-traffic")
	assert.Len(t, s.all("class", "exchange"), 2*rowsAtOnce)
}

func TestRepeatsFoldButNotAcrossAChange(t *testing.T) {
	s := open(t, clash...)
	for _, path := range []string{"a", "b", "a", "b", "set", "a"} {
		if path == "set" {
			s.request("https://api.example.com/set", "id=new")
		} else {
			s.request("https://api.example.com/" + path)
		}
	}
	s.refresh()
	s.click("show-traffic")
	assert.Regexp(t, `com/a duplicate .* api.example.com/set .* api.example.com/b ×2 .* api.example.com/a ×2`, s.text())
}

func TestAThirdPartysFindingIsShownOnlyForALogin(t *testing.T) {
	s := open(t)
	s.browser.news.Called = []string{"https://other.test"}
	s.request("https://other.test/", "pixel=1; SameSite=None", "session=1; SameSite=None")
	s.refresh()
	assert.Len(t, s.all("data-finding", "rejected"), 1)
	s.see("This page also calls other.test", "refused session")
}

func TestALargeHeaderIsAProblemRow(t *testing.T) {
	s := open(t, "a="+strings.Repeat("x", 4000)+" .example.com", "b="+strings.Repeat("x", 4000)+" .example.com")
	s.request("https://api.example.com/me")
	s.refresh()
	s.click("show-traffic")
	s.see("/me header-too-large")
}

func TestABacklogIsDrawnNowAndThenAndAtItsEnd(t *testing.T) {
	s := open(t)
	now := cookietest.Now
	s.panel.now = func() time.Time { return now }
	backlog := func(name string) bool {
		s.request("https://app.example.com/", name+"=1")
		s.browser.news.MoreTraffic = true
		return s.panel.Refresh()
	}
	assert.False(t, backlog("a"))
	now = now.Add(catchUpDrawing)
	assert.True(t, backlog("b"))
	s.draw()
	assert.False(t, backlog("c"))
	assert.True(t, s.panel.Refresh(), "the last batch brings nothing, but c is not drawn yet")
	s.draw()
	assert.False(t, s.panel.Refresh())
}
