package change

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/webext"
	"cookieclash/rfc6265"
)

var (
	overHTTPS = webext.Origin{}
	overHTTP  = webext.Origin{Plain: true}
	onPort    = webext.Origin{Plain: true, Port: "8080"}
)

func setUpBound(held map[webext.Origin]string) (*cookietest.BoundBrowser, *Editor) {
	browser := cookietest.NewBoundBrowser()
	for _, origin := range []webext.Origin{overHTTPS, overHTTP, onPort} {
		if held[origin] != "" {
			browser.At(origin).Jar.Put(cookietest.Cookie(held[origin]))
		}
	}
	return browser, &Editor{Browser: browser, Now: func() time.Time { return cookietest.Now }}
}

func editing(before, after string) *Step {
	return &Step{Edits: []Edit{{Before: new(cookietest.Cookie(before)), After: new(cookietest.Cookie(after))}}}
}

func TestABoundCookieIsWrittenThroughItsOwnOrigin(t *testing.T) {
	const a1, a2, a3, b1 = "a=1 example.com", "a=2 example.com", "a=3 example.com", "b=1 example.com"
	rename := &Step{IsMove: true, Edits: append([]Edit{{After: new(cookietest.Cookie(b1))}}, deleting(a1).Edits...)}
	for name, story := range map[string]struct {
		held map[webext.Origin]string
		step *Step
		want []string
	}{
		"delete":             {map[webext.Origin]string{overHTTP: "a=1 .example.com"}, deleting("a=1 .example.com"), nil},
		"delete on a port":   {map[webext.Origin]string{onPort: a1}, deleting(a1), nil},
		"edit":               {map[webext.Origin]string{overHTTP: a1}, editing(a1, a2), []string{"http: " + a2}},
		"rename":             {map[webext.Origin]string{overHTTP: a1}, rename, []string{"http: " + b1}},
		"create":             {nil, &Step{Edits: []Edit{{After: new(cookietest.Cookie(a1))}}}, []string{"http:8080 " + a1}},
		"the http twin":      {map[webext.Origin]string{overHTTPS: a1, overHTTP: a2}, deleting(a2), []string{"https: " + a1}},
		"the https twin":     {map[webext.Origin]string{overHTTPS: a1, overHTTP: a2}, deleting(a1), []string{"http: " + a2}},
		"edit a twin":        {map[webext.Origin]string{overHTTPS: a1, overHTTP: a2}, editing(a2, a3), []string{"https: " + a1, "http: " + a3}},
		"both twins":         {map[webext.Origin]string{overHTTPS: a1, overHTTP: a2}, deleting(a1, a2), nil},
		"both equal twins":   {map[webext.Origin]string{overHTTPS: a1, overHTTP: a1}, deleting(a1, a1), nil},
		"one of equal twins": {map[webext.Origin]string{overHTTPS: a1, overHTTP: a1}, deleting(a1), []string{"http: " + a1}},
	} {
		t.Run(name, func(t *testing.T) {
			browser, editor := setUpBound(story.held)
			editor.Known = []rfc6265.URL{cookietest.URL("http://example.com:8080/")}
			before, done := browser.Held(), make([]Status, len(story.step.Edits))
			assert.Equal(t, done, statuses(t)(editor.Apply(story.step)))
			assert.ElementsMatch(t, story.want, browser.Held())
			assert.Equal(t, done, undoLast(t, editor))
			assert.ElementsMatch(t, before, browser.Held())
		})
	}
}

func TestAWriteThatWouldMissItsCookieIsNotMade(t *testing.T) {
	const a1, a2 = "a=1 example.com", "a=2 example.com"
	securing := editing(a1, a1)
	securing.Edits[0].After.Secure = true
	for _, story := range []struct {
		held map[webext.Origin]string
		step *Step
		want error
	}{
		{map[webext.Origin]string{onPort: a1}, editing(a1, a2), errUnknownOrigin},
		{map[webext.Origin]string{onPort: a1, overHTTPS: a2}, deleting(a1), errUnknownOrigin},
		{map[webext.Origin]string{overHTTP: a1}, securing, errBoundToHTTP},
		{map[webext.Origin]string{overHTTP: a1}, deleting(a1), errUnderSecure},
	} {
		browser, editor := setUpBound(story.held)
		secure := cookietest.Cookie("a=secure .example.com")
		secure.Secure = true
		browser.At(overHTTPS).Jar.Put(secure)
		before := browser.Held()
		report, err := editor.Apply(story.step)
		require.NoError(t, err)
		require.ErrorIs(t, report.Results[0].Err, story.want)
		assert.Equal(t, before, browser.Held())
	}
}

func TestUndoSparesACookieSetSinceOnTheSameOrigin(t *testing.T) {
	browser, editor := setUpBound(map[webext.Origin]string{overHTTP: "a=1 example.com"})
	assert.Equal(t, []Status{Done}, statuses(t)(editor.Apply(deleting("a=1 example.com"))))
	browser.At(overHTTP).Jar.Put(cookietest.Cookie("a=2 example.com"))
	assert.Equal(t, []Status{ChangedSince}, undoLast(t, editor))
	assert.Equal(t, []string{"http: a=2 example.com"}, browser.Held())
}

func TestOnLoopbackAnHTTPCookieCanBecomeSecure(t *testing.T) {
	browser, editor := setUpBound(map[webext.Origin]string{overHTTP: "a=1 localhost"})
	held := func(origin webext.Origin) []string {
		return cookietest.Shorthands(browser.At(origin).Jar.Cookies("localhost", cookietest.Now))
	}
	step := editing("a=1 localhost", "a=2 localhost")
	step.Edits[0].After.Secure = true
	assert.Equal(t, []Status{Done, Done}, statuses(t)(editor.Apply(step)))
	assert.Equal(t, [][]string{nil, {"a=2 localhost"}}, [][]string{held(overHTTP), held(overHTTPS)})
	assert.Equal(t, []Status{Done, Done}, undoLast(t, editor))
	assert.Equal(t, [][]string{{"a=1 localhost"}, nil}, [][]string{held(overHTTP), held(overHTTPS)})
}
