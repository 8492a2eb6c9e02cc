package experiment

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cookieclash/internal/conflict"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/rig/proptest"
	"cookieclash/rfc6265"
)

const own, wide = " api.example.com", " .example.com"

var (
	me, _   = NewRequest("GET", "https://api.example.com/me", nil)
	welcome = Answer{Status: 200, Body: "welcome"}
	guest   = Answer{Status: 200, Body: "guest"}
	denied  = Answer{Status: 401}
	toLogin = Answer{Status: 302, Location: "/login?next=/me"}
	gate    = Answer{Status: 401, Challenge: `Basic realm="staging"`}
	toHome  = Answer{Status: 302, Location: "/"}
)

func repeating(send Sender) *Repeater {
	return &Repeater{Request: &me, Send: send, Rules: rfc6265.Chromium, Now: func() time.Time { return cookietest.Now }}
}

func read(cookies []rfc6265.Cookie, name string, readsLast bool) (value string) {
	for _, c := range cookies {
		if c.Name == name && (readsLast || value == "") {
			value = c.Value
		}
	}
	return value
}

// app answers by the value of id.
type app struct {
	good, bad, none Answer
	readsLast       bool
}

func (a app) send(cookies []rfc6265.Cookie) (Answer, error) {
	switch read(cookies, "id", a.readsLast) {
	case "good":
		return a.good, nil
	case "":
		return a.none, nil
	default:
		return a.bad, nil
	}
}

func conflictsOf(jar []rfc6265.Cookie) []conflict.Conflict {
	return (&diagnose.Scene{Rules: rfc6265.Chromium, Now: cookietest.Now, Cookies: jar}).Conflicts()
}

// compare gives each cookie's result. A chunk has that of its whole.
func compare(t require.TestingT, send Sender, cookies ...string) (results []conflict.Result) {
	jar := cookietest.Cookies(cookies...)
	c, err := repeating(send).Compare(jar, conflictsOf(jar))
	if !errors.Is(err, ErrWorks) {
		require.NoError(t, err)
	}
	for _, cookie := range jar {
		cookie.Name, _, _ = strings.Cut(cookie.Name, ".")
		results = append(results, c.Results[cookie.Key].Result)
	}
	return results
}

// refusedJar orders two cookies so that the server reads the bad one.
func refusedJar(readsLast bool, good, bad string) []string {
	if readsLast {
		return []string{"id=good" + good, "id=bad" + bad}
	}
	return []string{"id=bad" + bad, "id=good" + good}
}

func TestCompareOutcomes(t *testing.T) {
	forbidden, crash := Answer{Status: 403}, Answer{Status: 500}
	for name, c := range map[string]struct {
		good, bad, none Answer
		// older is for a good cookie that is the older, and newer for one that is the newer.
		older, newer conflict.Result
	}{
		"denial by 401":               {welcome, denied, denied, conflict.Works, conflict.Works},
		"denial by a login page":      {welcome, toLogin, toLogin, conflict.Works, conflict.Works},
		"denial by another redirect":  {welcome, toHome, toHome, conflict.Works, conflict.Works},
		"403 for every stranger":      {welcome, forbidden, forbidden, conflict.Works, conflict.Works},
		"open, but not to a bad one":  {guest, denied, guest, conflict.Works, conflict.Works},
		"a 403 may be for the login":  {welcome, forbidden, denied, conflict.Unclear, conflict.Works},
		"a 500 may be for the login":  {welcome, crash, denied, conflict.Unclear, conflict.Works},
		"public, 403 for one of them": {guest, forbidden, guest, conflict.Unclear, conflict.Unclear},
		"neither works":               {denied, denied, denied, conflict.NoneWorks, conflict.NoneWorks},
		"a redirect is not a cure":    {toHome, denied, denied, conflict.Unclear, conflict.Unclear},
		"a gate before the app":       {gate, gate, gate, conflict.Unclear, conflict.Unclear},
	} {
		with := func(good conflict.Result) conflict.Result {
			if good == conflict.Works {
				return conflict.Fails
			}
			return good
		}
		for _, scopes := range [][]string{{own, wide}, {wide, own}} {
			assert.Equal(t, []conflict.Result{c.older, with(c.older)},
				compare(t, app{c.good, c.bad, c.none, true}.send, refusedJar(true, scopes[0], scopes[1])...), name)
			assert.Equal(t, []conflict.Result{with(c.newer), c.newer},
				compare(t, app{c.good, c.bad, c.none, false}.send, refusedJar(false, scopes[0], scopes[1])...), name)
		}
	}
}

func TestAFailureThatPassesByItselfIsNoCure(t *testing.T) {
	jar := cookietest.Cookies("id=1"+own, "id=2"+wide)
	for refusals, want := range []error{ErrWorks, ErrUnstable, ErrUnstable} {
		asked := 0
		c, err := repeating(func([]rfc6265.Cookie) (Answer, error) {
			if asked++; asked <= refusals {
				return denied, nil
			}
			return welcome, nil
		}).Compare(jar, conflictsOf(jar))
		require.ErrorIs(t, err, want)
		assert.Empty(t, c.Results)
	}
}

func TestACureDeletesNoTwinThatHadNoPartInIt(t *testing.T) {
	send := app{welcome, denied, denied, true}.send
	assert.Equal(t, []conflict.Result{0, conflict.Works, conflict.Fails, 0},
		compare(t, send, "cart=1"+own+"/me", "id=good"+own, "id=bad"+wide, "cart=2"+own))
}

func TestPairsAndChunksGoTogether(t *testing.T) {
	var headers []string
	send := func(cookies []rfc6265.Cookie) (Answer, error) {
		headers = append(headers, rfc6265.Header(cookies))
		if read(cookies, "access", true)+read(cookies, "access.0", true)+read(cookies, "access.1", true)+read(cookies, "refresh", true) == "abc" {
			return welcome, nil
		}
		return denied, nil
	}
	results := compare(t, send, "access.0=a"+wide, "access.1=b"+wide, "refresh=c"+wide, "access=x"+own, "refresh=y"+own, "other=1"+own)
	assert.Equal(t, []conflict.Result{conflict.Works, conflict.Works, conflict.Works, conflict.Fails, conflict.Fails, 0}, results)
	assert.Equal(t, []string{"access=x; refresh=y; other=1", "access.0=a; access.1=b; refresh=c; other=1", headers[0]}, headers[1:])
}

func TestCompareStopsAtTheFirstError(t *testing.T) {
	jar, down, asked := cookietest.Cookies("id=1"+own, "id=2"+wide), errors.New("down"), 0
	c, err := repeating(func([]rfc6265.Cookie) (Answer, error) { asked++; return Answer{}, down }).Compare(jar, conflictsOf(jar))
	require.ErrorIs(t, err, down)
	assert.Equal(t, 1, asked)
	assert.Empty(t, c.Results)
}

func TestTheGoodScopeNeverFails(t *testing.T) {
	decided, cases := 0, 0
	proptest.Check(t, func(t *rapid.T) {
		a := app{
			good:      rapid.SampledFrom([]Answer{welcome, welcome, welcome, welcome, welcome, {Status: 302, Location: "/dashboard"}, {Status: 403}, {Status: 404}, {Status: 500}, {Status: 502}}).Draw(t, "good"),
			none:      rapid.SampledFrom([]Answer{denied, toLogin, toHome, guest, {Status: 403}}).Draw(t, "none"),
			readsLast: rapid.Bool().Draw(t, "readsLast"),
		}
		refusals := []Answer{a.none, denied, toLogin, {Status: 400}, {Status: 403}, {Status: 500}}
		a.bad = rapid.SampledFrom(refusals).Draw(t, "bad")
		scopes := rapid.SliceOfNDistinct(rapid.SampledFrom([]string{own, wide, " .api.example.com", own + "/me", wide + "/me"}), 2, 3, rapid.ID).Draw(t, "scopes")
		good := rapid.IntRange(0, len(scopes)-1).Draw(t, "goodScope")
		var cookies []string
		for i, scope := range scopes {
			cookies = append(cookies, map[bool]string{true: "id=good", false: "id=bad"}[i == good]+scope)
		}
		if rapid.Bool().Draw(t, "bystanders") {
			cookies = append(cookies, "cart=1"+own, "cart=2"+wide)
		}
		cases++
		results := compare(t, a.send, cookies...)
		assert.NotEqual(t, conflict.Fails, results[good])
		if slices.Contains(results, conflict.Fails) {
			decided++
		}
	})
	assert.Greater(t, decided*10, cases, "the generator should produce verdicts to check")
}
