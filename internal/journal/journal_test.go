package journal_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/journal"
	"cookieclash/internal/record"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/webext"
	"cookieclash/rfc6265"
)

const (
	api   = "https://api.example.com/"
	app   = "https://app.example.com"
	other = "https://other.test"
)

// parse reads an entry as the background writes it.
func parse(t *testing.T, text string) (entry journal.Entry) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(text), &entry))
	return entry
}

func TestTheFramesDecideWhetherARequestIsCrossSite(t *testing.T) {
	for name, c := range map[string]struct {
		frames            []string
		initiator         string
		chromium, firefox bool
	}{
		"typed address":             {nil, "", false, false},
		"link from the site":        {nil, app, false, false},
		"link from elsewhere":       {nil, other, true, true},
		"own page":                  {[]string{app}, app, false, false},
		"own frame":                 {[]string{app, app}, app, false, false},
		"own frame, moved by other": {[]string{app}, other, false, false},
		"embedded":                  {[]string{other, app}, app, true, true},
		"foreign frame in between":  {[]string{app, other, app}, app, true, true},
		"sandboxed frame":           {[]string{app, "null"}, "null", true, true},
		"unknown caller":            {[]string{""}, "", false, false},
		"other scheme":              {[]string{"http://app.example.com"}, "http://app.example.com", true, false},
	} {
		entry := journal.Entry{URL: api, Frames: c.frames, Request: &journal.Request{Initiator: c.initiator}}
		assert.Equal(t, c.chromium, entry.Exchange(rfc6265.Chromium, webext.Store{}).CrossSite, name)
		assert.Equal(t, c.firefox, entry.Exchange(rfc6265.Firefox, webext.Store{}).CrossSite, name)
	}
}

func TestAWriteInAFrameKeepsTheFramesAboveIt(t *testing.T) {
	entry := parse(t, `{"url":"https://app.example.com/","frames":["https://other.test","https://app.example.com"],"write":{"line":"id=1","at":1000}}`)
	exchange := entry.Exchange(rfc6265.Chromium, webext.Store{})
	assert.Equal(t, []rfc6265.URL{cookietest.URL(other), cookietest.URL(app)}, exchange.Frames)
	assert.True(t, exchange.CrossSite)
	assert.True(t, exchange.Script)
}

func TestFirstPartyIsolationGivesAnEntryToOneStore(t *testing.T) {
	for text, want := range map[string]string{
		`{"url":"https://api.example.com/","frames":[],"request":{}}`:                                               "example.com",
		`{"url":"https://api.example.com/","frames":["https://other.test","https://app.example.com"],"request":{}}`: "other.test",
		`{"change":{"cookie":{"name":"id","domain":"api.example.com","firstPartyDomain":"other.test"}}}`:            "other.test",
	} {
		entry := parse(t, text)
		for _, firstParty := range []string{"example.com", "other.test"} {
			assert.Equal(t, firstParty == want, entry.InStore(webext.Store{ID: "firefox-default", FirstPartyDomain: firstParty}), "%s under %s", text, firstParty)
		}
		// Without isolation the one store has every request, but no isolated cookie.
		assert.Equal(t, entry.Change == nil, entry.InStore(webext.Store{ID: "firefox-default"}), text)
	}
}

func TestALineIsCheckedOnlyAgainstItsOwnJar(t *testing.T) {
	store := webext.Store{ID: "firefox-default", FirstPartyDomain: "example.com"}
	entry := parse(t, `{"url":"https://api.example.com/","request":{},"after":[
		{"name":"id","value":"own","domain":".example.com","path":"/","session":true,"firstPartyDomain":"example.com"},
		{"name":"id","value":"embedded","domain":".example.com","path":"/","session":true,"firstPartyDomain":"other.test"},
		{"name":"id","value":"foreign","domain":".other.test","path":"/","session":true,"firstPartyDomain":"example.com"}]}`)
	assert.Equal(t, []string{"id=own .example.com"}, cookietest.Shorthands(entry.Exchange(rfc6265.Firefox, store).Check.Namesakes))

	entry = parse(t, `{"url":"https://api.example.com/","request":{},"after":[]}`)
	assert.NotNil(t, entry.Exchange(rfc6265.Firefox, store).Check, "an empty jar is evidence")
	entry = parse(t, `{"url":"https://api.example.com/","request":{}}`)
	assert.Nil(t, entry.Exchange(rfc6265.Firefox, store).Check, "an unread jar is not")
}

func TestAChangeSaysWhatBecameOfTheCookie(t *testing.T) {
	for fields, want := range map[string]record.Happening{
		`"cause":"explicit"`:                         record.Set,
		`"cause":"explicit","replaced":true`:         record.Replaced,
		`"cause":"explicit","removed":true`:          record.Deleted,
		`"cause":"expired_overwrite","removed":true`: record.Deleted,
		`"cause":"expired","removed":true`:           record.Expired,
		`"cause":"evicted","removed":true`:           record.Evicted,
	} {
		entry := parse(t, fmt.Sprintf(`{"change":{"cookie":{"name":"id","value":"1","domain":".example.com","path":"/","session":true},"at":%d,%s}}`, cookietest.Now.UnixMilli(), fields))
		assert.Equal(t, record.Event{What: want, Cookie: cookietest.Cookie("id=1 .example.com"), At: cookietest.Now}, entry.Change.Event(), fields)
		assert.Nil(t, entry.Exchange(rfc6265.Chromium, webext.Store{}), fields)
	}
}
