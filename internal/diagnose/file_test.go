package diagnose_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/rig/hartest"
	"cookieclash/internal/rig/shareddata"
	"cookieclash/rfc6265"
)

var fileOptions = cookiefile.Options{Rules: rfc6265.Chromium, Now: cookietest.Now}

func unknownServer(string) *known.Stack { return nil }

func diagnoseHAR(t *testing.T, text string) (summary diagnose.Summary, problems []string) {
	t.Helper()
	_, summary, err := diagnose.File(strings.NewReader(text), fileOptions, unknownServer)
	require.NoError(t, err)
	for _, f := range summary.Findings[:diagnose.Problems(summary.Findings)] {
		problems = append(problems, string(f.Kind)+" "+f.Name)
	}
	return summary, problems
}

func TestRecordedRedirectsAreHealthy(t *testing.T) {
	for _, name := range []string{"chrome61", "firefox56"} {
		t.Run(name, func(t *testing.T) {
			text := string(shareddata.Read(t, "files/"+name+"-redirect-post.har"))
			summary, problems := diagnoseHAR(t, text)
			assert.Empty(t, problems)
			assert.Empty(t, summary.Cookies, "the second response deletes what the first set")
		})
	}
}

func TestHARIsReplayedUnderItsBrowsersRules(t *testing.T) {
	const chromium, firefox = rfc6265.Chromium, rfc6265.Firefox
	entries := `"entries":[` + hartest.Sets(0, "example.com/", "a=1", "b=1", "a=2") + "]"
	order := map[rfc6265.Rules]string{chromium: "b=1; a=2", firefox: "a=2; b=1"}
	for _, c := range []struct {
		log         string
		given, want rfc6265.Rules
	}{
		{`"creator":{"name":"Firefox","version":"153"},` + entries, chromium, firefox},
		{`"creator":{"name":"Playwright"},"browser":{"name":"firefox"},` + entries, chromium, firefox},
		{entries + `,"creator":{"name":"Firefox"}`, chromium, firefox},
		{`"creator":{"name":"WebInspector"},` + entries, firefox, chromium},
		{`"creator":{"name":"mitmproxy"},` + entries, firefox, firefox},
		{`"creator":"Firefox","browser":{"name":[]},` + entries, chromium, chromium},
	} {
		file, summary, err := diagnose.File(strings.NewReader(`{"log":{`+c.log+"}}"), cookiefile.Options{Rules: c.given}, unknownServer)
		require.NoError(t, err, c.log)
		assert.Equal(t, c.want, file.Rules, c.log)
		assert.Equal(t, order[c.want], rfc6265.Header(summary.Cookies), c.log)
	}
}

func TestRecordedClashOutlivesTheLogout(t *testing.T) {
	summary, problems := diagnoseHAR(t, string(shareddata.Read(t, "files/chromium156-dev-vs-local.har")))
	assert.ElementsMatch(t, []string{"duplicate access", "duplicate refresh", "missed-deletion access", "missed-deletion refresh"}, problems)
	assert.Equal(t, []string{"access=dev-access .example.com", "refresh=dev-refresh .example.com"}, cookietest.Shorthands(summary.Purge))
}

func TestHARReplay(t *testing.T) {
	const api = "api.example.com/"
	own, wide := hartest.Sets(0, api, "id=1"), hartest.Sets(10, "dev.example.com/", "id=2; Domain=example.com")
	cached := strings.Replace(wide, "{", `{"_fromCache":"disk",`, 1)
	for name, c := range map[string]struct{ entries, findings, jar []string }{
		"a request with no Cookie header proves nothing": {
			[]string{own, hartest.Sends(5, api), wide, hartest.Sends(20, api)}, []string{"duplicate id"}, []string{"id=1 api.example.com", "id=2 .example.com"},
		},
		"a header without the cookie shows that it had gone": {
			[]string{own, wide, hartest.Sends(20, api, "id=2")}, nil, []string{"id=2 .example.com"},
		},
		"a duplicate counts with no Set-Cookie": {[]string{hartest.Sends(0, api, "id=1; id=2")}, []string{"duplicate id"}, nil},
		"HTTP/2 splits the header":              {[]string{hartest.Sends(0, api, "id=1", "id=2")}, []string{"duplicate id"}, nil},
		"cookies expire on the recording's clock": {
			[]string{hartest.Sets(0, api, "id=1; Max-Age=5", "long=1; Max-Age=60"), wide}, nil, []string{"long=1 api.example.com", "id=2 .example.com"},
		},
		"a cached response sets nothing": {[]string{own, cached}, nil, []string{"id=1 api.example.com"}},
	} {
		t.Run(name, func(t *testing.T) {
			summary, _ := diagnoseHAR(t, hartest.Log(c.entries...))
			assert.Equal(t, c.findings, labels(slices.DeleteFunc(summary.Findings, func(f diagnose.Finding) bool { return f.Kind == diagnose.WideScope })))
			assert.Equal(t, c.jar, cookietest.Shorthands(summary.Cookies))
		})
	}
}

func TestReplayForgetsOldNamesakesButNotTheirNeighbours(t *testing.T) {
	entries := []string{hartest.Sets(0, "api.example.com/", "id=1")}
	for n := range 1000 {
		entries = append(entries, hartest.Sets(1, "api.example.com/", fmt.Sprintf("nonce=1; Path=/%d", n)))
	}
	summary, problems := diagnoseHAR(t, hartest.Log(append(entries, hartest.Sets(2, "dev.example.com/", "id=2; Domain=example.com"))...))
	assert.Equal(t, []string{"duplicate id"}, problems)
	assert.Less(t, len(summary.Cookies), 200)
	assert.Contains(t, cookietest.Shorthands(summary.Cookies), "nonce=1 api.example.com/999")
}

func TestLongReplayKeepsAQuietHostsCookiesInOrder(t *testing.T) {
	entries := []string{hartest.Sends(0, "example.org/", "old=1"), hartest.Sets(0, "example.org/", "b=1", "a=1")}
	for n := range 20_000 {
		entries = append(entries, hartest.Sends(1, "example.com/", fmt.Sprint("n=", n)))
	}
	summary, _ := diagnoseHAR(t, hartest.Log(entries...))
	assert.Equal(t, []string{"b=1 example.org", "a=1 example.org"}, cookietest.Shorthands(summary.Cookies))
	assert.Len(t, summary.Unplaced["example.org"], 1)
}

func FuzzHAR(f *testing.F) {
	f.Add(hartest.ListsOnly)
	f.Add(hartest.Log(hartest.Sets(2, "api.example.com/", "id=1\nt.0=a; Max-Age=9", "id=; Max-Age=0; Path=/a"),
		hartest.Sets(1, "dev.example.com/", "id=2; Domain=example.com; Secure; Partitioned"), hartest.Sends(3, "api.example.com/a", "id=2; id=1; t.1=b")))
	f.Add(hartest.Log(`{"time":1e9,"timings":{"receive":-1},"_resourceType":"xhr","_fromCache":0,"request":{"url":"ws://[::1]:1/",` +
		hartest.Headers("Origin", "http://a.test") + `,"cookies":[{"value":"\ud83c\udf6a"}]},"response":{` + hartest.Headers("Date", "Wed, 01 Jan 2031 00:00:00 GMT") + "}}"))
	f.Add("\ufeff" + hartest.Log("null", "[]", `{"request":`))
	f.Fuzz(func(t *testing.T, text string) {
		file, exchanges, err := readExchanges(strings.NewReader(text))
		_, trickled, trickledErr := readExchanges(iotest.OneByteReader(strings.NewReader(text)))
		require.Equal(t, fmt.Sprint(err), fmt.Sprint(trickledErr))
		require.Equal(t, exchanges, trickled)
		if err != nil || file.Format != cookiefile.HAR {
			return
		}
		require.NotEmpty(t, exchanges)
		require.True(t, slices.IsSortedFunc(exchanges, func(a, b *record.Entry) int { return a.Started.Compare(b.Started) }))
		summary, _ := diagnoseHAR(t, text)
		require.Subset(t, cookietest.Shorthands(summary.Cookies), cookietest.Shorthands(summary.Purge))
	})
}

func readExchanges(r io.Reader) (file *cookiefile.File, exchanges []*record.Entry, err error) {
	file, err = cookiefile.Read(r, fileOptions, func(_ rfc6265.Rules, x *record.Entry) { exchanges = append(exchanges, x) })
	return file, exchanges, err
}
