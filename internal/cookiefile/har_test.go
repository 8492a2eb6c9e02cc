package cookiefile

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/diagnose"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/rig/shareddata"
	"cookieclash/internal/stack"
	"cookieclash/internal/traffic"
)

var harStart = time.Date(2020, time.March, 1, 0, 0, 0, 0, time.UTC)

// harOf puts entry n on line n+1.
func harOf(entries ...string) string {
	return "{\"log\":{\"entries\":[\n" + strings.Join(entries, ",\n") + "\n]}}"
}

// harEntry takes the members of the request and of the response.
func harEntry(second int, address, request, response string) string {
	started := harStart.Add(time.Duration(second) * time.Second).Format(time.RFC3339)
	return fmt.Sprintf(`{"startedDateTime":%q,"request":{%s,"method":"GET","url":"https://%s"},"response":{%s,"status":200}}`, started, request, address, response)
}

func harHeaders(name string, texts ...string) string {
	headers := make([]string, len(texts))
	for i, text := range texts {
		headers[i] = fmt.Sprintf(`{"name":%q,"value":%q}`, name, text)
	}
	return `"headers":[` + strings.Join(headers, ",") + "]"
}

func harSends(second int, address string, header ...string) string {
	return harEntry(second, address, harHeaders("Cookie", header...), harHeaders(""))
}

func harSets(second int, address string, lines ...string) string {
	return harEntry(second, address, harHeaders(""), harHeaders("Set-Cookie", lines...))
}

func readExchanges(r io.Reader) (file *File, exchanges []*traffic.Exchange, err error) {
	file, err = readWith(r, optionsAt(""), func(x *traffic.Exchange) { exchanges = append(exchanges, x) })
	return file, exchanges, err
}

func mustReadHAR(t *testing.T, text string) (exchanges []*traffic.Exchange, warnings []string) {
	t.Helper()
	file, exchanges, err := readExchanges(strings.NewReader(text))
	require.NoError(t, err)
	require.Equal(t, HAR, file.Format)
	return exchanges, file.Warnings
}

func unknownServer(string) *stack.Stack { return nil }

func diagnoseHAR(t *testing.T, text string) (summary diagnose.Summary, problems []string) {
	t.Helper()
	_, summary, err := Diagnose(strings.NewReader(text), optionsAt(""), unknownServer)
	require.NoError(t, err)
	for _, f := range summary.Findings[:diagnose.Problems(summary.Findings)] {
		problems = append(problems, string(f.Kind)+" "+f.Name)
	}
	return summary, problems
}

func headersSent(exchanges []*traffic.Exchange) (headers []string) {
	for _, x := range exchanges {
		headers = append(headers, x.Header)
	}
	return headers
}

func TestRecordedRedirects(t *testing.T) {
	for name, started := range map[string]string{"chrome61": "19:16:28.509", "firefox56": "19:17:19.081"} {
		t.Run(name, func(t *testing.T) {
			text := string(shareddata.Read(t, "files/"+name+"-redirect-post.har"))
			exchanges, warnings := mustReadHAR(t, text)
			require.Len(t, exchanges, 2)
			assert.Empty(t, warnings)
			assert.Equal(t, started, exchanges[0].Started.Format("15:04:05.000"))
			assert.Equal(t, "POST", exchanges[0].Method)
			assert.Equal(t, 303, exchanges[0].Status)
			assert.Len(t, exchanges[0].SetCookie, 1)
			assert.Contains(t, exchanges[1].Header, "; PLAY_FLASH=")

			summary, problems := diagnoseHAR(t, text)
			assert.Empty(t, problems)
			assert.Empty(t, summary.Cookies, "the second response deletes what the first set")
		})
	}
}

func TestRecordedClashOutlivesTheLogout(t *testing.T) {
	summary, problems := diagnoseHAR(t, string(shareddata.Read(t, "files/chromium156-dev-vs-local.har")))
	assert.ElementsMatch(t, []string{"duplicate access", "duplicate refresh", "missed-deletion access", "missed-deletion refresh", "rejected theme"}, problems)
	assert.Equal(t, []string{"access=dev-access .example.com", "refresh=dev-refresh .example.com"}, cookietest.Shorthands(summary.Purge))
}

func TestHARIsReplayedInTimeOrder(t *testing.T) {
	zoned := strings.Replace(harSends(0, "example.com/", "n=1"), "00:00:00Z", "02:00:01+02:00", 1)
	exchanges, warnings := mustReadHAR(t, harOf(harSends(5, "example.com/", "n=2"), harSends(5, "example.com/", "n=3"), zoned))
	assert.Equal(t, []string{"n=1", "n=2", "n=3"}, headersSent(exchanges))
	assert.Empty(t, warnings)
}

func TestFullQueueReleasesTheOldestAndCountsLatecomers(t *testing.T) {
	var released []int
	queue := newTimeQueue(4<<10, func(x *traffic.Exchange) { released = append(released, x.Status) })
	add := func(second int) {
		queue.add(&traffic.Exchange{Started: harStart.Add(time.Duration(second) * time.Second), Status: second, Header: fmt.Sprint("n=", second%3)})
	}
	for n := range 200 {
		add(n ^ 1)
	}
	require.NotEmpty(t, released)
	assert.True(t, slices.IsSorted(released))
	assert.Zero(t, queue.late)
	add(-1)
	queue.flush()
	assert.Len(t, released, 201)
	assert.Equal(t, 1, queue.late)
	assert.Zero(t, queue.bytes+len(queue.routes)+len(queue.sendings))
}

func TestHARReplay(t *testing.T) {
	const api = "api.example.com/"
	own, wide := harSets(0, api, "id=1"), harSets(10, "dev.example.com/", "id=2; Domain=example.com")
	cached := strings.Replace(wide, "{", `{"_fromCache":"disk",`, 1)
	for name, c := range map[string]struct{ entries, problems, jar []string }{
		"a request with no Cookie header proves nothing": {
			[]string{own, harSends(5, api), wide, harSends(20, api)}, []string{"duplicate id"}, []string{"id=1 api.example.com", "id=2 .example.com"},
		},
		"a header without the cookie shows that it had gone": {
			[]string{own, wide, harSends(20, api, "id=2")}, nil, []string{"id=2 .example.com"},
		},
		"a duplicate counts with no Set-Cookie": {[]string{harSends(0, api, "id=1; id=2")}, []string{"duplicate id"}, nil},
		"HTTP/2 splits the header":              {[]string{harSends(0, api, "id=1", "id=2")}, []string{"duplicate id"}, nil},
		"cookies expire on the recording's clock": {
			[]string{harSets(0, api, "id=1; Max-Age=5", "long=1; Max-Age=60"), wide}, nil, []string{"long=1 api.example.com", "id=2 .example.com"},
		},
		"a cached response sets nothing": {[]string{own, cached}, nil, []string{"id=1 api.example.com"}},
	} {
		t.Run(name, func(t *testing.T) {
			summary, problems := diagnoseHAR(t, harOf(c.entries...))
			assert.Equal(t, c.problems, problems)
			assert.Equal(t, c.jar, cookietest.Shorthands(summary.Cookies))
		})
	}
}

func TestFirefoxJoinsSetCookieLinesAndListsNoCookies(t *testing.T) {
	const dated = "a=1; Expires=Wed, 01 Jan 2031 00:00:00 GMT"
	exchanges, warnings := mustReadHAR(t, harOf(harEntry(0, "example.com/",
		`"cookies":[],`+harHeaders("cookie", "old=1"), `"cookies":[],`+harHeaders("set-cookie", dated+"\nb=2\r\nc=3\n"))))
	assert.Equal(t, []string{dated, "b=2", "c=3"}, exchanges[0].SetCookie)
	assert.Equal(t, "old=1", exchanges[0].Header)
	assert.Empty(t, warnings)
}

var listsOnlyHAR = harOf(harEntry(0, "api.example.com/",
	`"cookies":[{"name":"a","value":"1"},{"name":"b","value":2,"domain":".example.com","path":"/","partitionKey":{"topLevelSite":"https://example.com"}}]`,
	`"cookies":[{"name":"c","value":"3","domain":"api.example.com","expires":"1969-12-31T23:59:59.000Z","sameSite":null},`+
		`{"name":"d","value":"4","domain":".example.com","path":"/","expires":"2020-03-01T00:01:00Z","secure":true,"httpOnly":"false"}]`))

func TestCookieListsStandInForMissingHeaders(t *testing.T) {
	exchanges, warnings := mustReadHAR(t, listsOnlyHAR)
	assert.Equal(t, "a=1; b=2", exchanges[0].Header)
	require.Equal(t, []string{"b=2 .example.com"}, cookietest.Shorthands(exchanges[0].Scoped))
	assert.Equal(t, "https://example.com", exchanges[0].Scoped[0].Partition.TopLevelSite)
	assert.Equal(t, []string{"c=3", "d=4; Domain=.example.com; Path=/; Max-Age=60; Secure"}, exchanges[0].SetCookie)
	assert.Contains(t, strings.Join(warnings, "\n"), "rebuilt from the cookie list for 1 request")
}

func TestHARWarnsOfWhatItAssumes(t *testing.T) {
	exchanges, warnings := mustReadHAR(t, harOf(
		harSends(9, "example.com/", "n=1"),
		`{"request":{"url":"https://example.com/","headers":[{"value":"n=2","name":"Cookie"}]}}`,
		`{"request":{"url":"data:,x"}}`, "null",
		`{"request":{"url":"/relative",`+harHeaders("Cookie", "n=3")+"}}"))
	assert.Equal(t, []string{"n=1", "n=2"}, headersSent(exchanges))
	assert.Equal(t, []string{
		"Left out 1 request with cookies but no readable http or https address.",
		"The HAR gives no start time for 1 request, so the file's order was used there.",
	}, warnings)
}

func TestUnusableHARNamesTheCauseAndPlace(t *testing.T) {
	good := harSends(0, "example.com/", "id=SECRET")
	whole := harOf(good, good)
	for _, c := range []struct{ text, want string }{
		{harOf(harSends(0, "example.com/")), `probably exported sanitized.*"Export HAR \(with sensitive data\)"`},
		{harOf(), "no http or https requests"},
		{`{"log":{"entries":null}}`, "no http or https requests"},
		{whole[:strings.LastIndex(whole, "RET")], `^HAR entry 2, line 3, column \d+: .*cut short`},
		{strings.TrimSuffix(whole, "}"), "^after HAR entry 2, line 4, column 3: .*cut short"},
		{whole + "\n" + whole, "^after HAR entry 2, line 5, column 1: .*expected the end of the file"},
		{harOf(good, strings.Replace(good, `"id=SECRET"`, "SECRET", 1)), `^HAR entry 2, line 3, column \d+: .*expected a value`},
		{harOf(good, strings.Replace(good, "2020-03-01", "01/03/2020", 1)), "^HAR entry 2, line 3: startedDateTime is not a date"},
	} {
		_, _, err := readExchanges(strings.NewReader(c.text))
		require.Error(t, err, c.text)
		assert.Regexp(t, c.want, err.Error())
		assert.NotContains(t, err.Error(), "SEC")
	}
}

func TestHARLimits(t *testing.T) {
	longest := strings.Repeat("x", MostStringBytes)
	for want, entry := range map[string]func(over int) string{
		"longer than 2 MB": func(over int) string { return harSends(0, "example.com/", longest+longest[:over]) },
		"more than 8 MB of cookies": func(over int) string {
			return harSends(0, "example.com/", longest, longest, longest, longest, longest[:over])
		},
		"more than 10,000 headers": func(over int) string {
			return harSends(0, "example.com/", slices.Repeat([]string{"a=1"}, MostHeaders+over)...)
		},
		"more than 10,000 levels": func(over int) string {
			// The document, log, entries, entry and response are the first five levels.
			depth := MostDepth - 5 + over
			return harEntry(0, "example.com/", harHeaders("Cookie", "a=1"), `"_deep":`+strings.Repeat("[", depth)+strings.Repeat("]", depth))
		},
	} {
		t.Run(want, func(t *testing.T) {
			exchanges, _ := mustReadHAR(t, harOf(entry(0)))
			assert.Len(t, exchanges, 1)
			_, _, err := readExchanges(strings.NewReader(harOf(entry(1))))
			require.ErrorContains(t, err, want)
			assert.ErrorContains(t, err, "HAR entry 1, line 2")
		})
	}
}

func TestOtherTextInAHARMayHaveAnyLength(t *testing.T) {
	long := strings.Repeat("x", MostStringBytes+1)
	exchanges, _ := mustReadHAR(t, harOf(harEntry(0, "example.com/a?"+long, harHeaders("Cookie", "a=1"),
		`"content":{"text":"`+long+`"},"headers":[{"value":"`+long+`","name":"Link"}]`)))
	assert.Equal(t, "/a", exchanges[0].URL.Path)
}

func FuzzHAR(f *testing.F) {
	f.Add(listsOnlyHAR)
	f.Add(harOf(harSets(2, "api.example.com/", "id=1\nt.0=a; Max-Age=9", "id=; Max-Age=0; Path=/a"),
		harSets(1, "dev.example.com/", "id=2; Domain=example.com; Secure; Partitioned"), harSends(3, "api.example.com/a", "id=2; id=1; t.1=b")))
	f.Add(harOf(`{"time":1e9,"timings":{"receive":-1},"_resourceType":"xhr","_fromCache":0,"request":{"url":"ws://[::1]:1/",` +
		harHeaders("Origin", "http://a.test") + `,"cookies":[{"value":"\ud83c\udf6a"}]},"response":{` + harHeaders("Date", "Wed, 01 Jan 2031 00:00:00 GMT") + "}}"))
	f.Add("\ufeff" + harOf("null", "[]", `{"request":`))
	f.Fuzz(func(t *testing.T, text string) {
		file, exchanges, err := readExchanges(strings.NewReader(text))
		_, trickled, trickledErr := readExchanges(iotest.OneByteReader(strings.NewReader(text)))
		require.Equal(t, fmt.Sprint(err), fmt.Sprint(trickledErr))
		require.Equal(t, exchanges, trickled)
		if err != nil || file.Format != HAR {
			return
		}
		require.NotEmpty(t, exchanges)
		require.True(t, slices.IsSortedFunc(exchanges, func(a, b *traffic.Exchange) int { return a.Started.Compare(b.Started) }))
		summary, _ := diagnoseHAR(t, text)
		require.Subset(t, cookietest.Shorthands(summary.Cookies), cookietest.Shorthands(summary.Purge))
	})
}

func TestReplayForgetsOldNamesakesButNotTheirNeighbours(t *testing.T) {
	entries := []string{harSets(0, "api.example.com/", "id=1")}
	for n := range 1000 {
		entries = append(entries, harSets(1, "api.example.com/", fmt.Sprintf("nonce=1; Path=/%d", n)))
	}
	summary, problems := diagnoseHAR(t, harOf(append(entries, harSets(2, "dev.example.com/", "id=2; Domain=example.com"))...))
	assert.Equal(t, []string{"duplicate id"}, problems)
	assert.Less(t, len(summary.Cookies), 200)
	assert.Contains(t, cookietest.Shorthands(summary.Cookies), "nonce=1 api.example.com/999")
}

func TestLongReplayKeepsAQuietHostsCookiesInOrder(t *testing.T) {
	entries := []string{harSends(0, "example.org/", "old=1"), harSets(0, "example.org/", "b=1", "a=1")}
	for n := range 20_000 {
		entries = append(entries, harSends(1, "example.com/", fmt.Sprint("n=", n)))
	}
	summary, _ := diagnoseHAR(t, harOf(entries...))
	assert.Equal(t, []string{"b=1 example.org", "a=1 example.org"}, cookietest.Shorthands(summary.Cookies))
	assert.Len(t, summary.Unplaced["example.org"], 1)
}
