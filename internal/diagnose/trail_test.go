package diagnose_test

import (
	"fmt"
	"strings"
	"testing"

	"cookieclash/internal/login"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The names and paths here mean nothing, so that only the traffic can tell.
const (
	opened = "Set-Cookie: qz=8f3a9c21d7e64b05a1c2; Path=/; HttpOnly"
	held   = "Cookie: qz=8f3a9c21d7e64b05a1c2"
)

// navigation is a page load, begun by a page on the host from, or typed if that is empty.
func navigation(request, from string, status int, headers ...string) string {
	context := []string{"Sec-Fetch-Mode: navigate", "Sec-Fetch-Dest: document", "Accept-Encoding: gzip"}
	return harEntry(request, status, append(append(context, relation(request, from)...), headers...)...)
}

// call is made by the app's page.
func call(request string, status int, headers ...string) string {
	context := []string{"Sec-Fetch-Mode: cors", "Sec-Fetch-Dest: empty", "Accept-Encoding: gzip"}
	return harEntry(request, status, append(append(context, relation(request, app)...), headers...)...)
}

func relation(request, from string) []string {
	host, _, _ := strings.Cut(strings.Fields(request)[1], "/")
	site := "cross-site"
	switch {
	case from == "":
		return []string{"Sec-Fetch-Site: none"}
	case from == host:
		site = "same-origin"
	case strings.HasSuffix(from, "example.com") && strings.HasSuffix(host, "example.com"):
		site = "same-site"
	}
	return []string{"Sec-Fetch-Site: " + site, "Referer: https://" + from + "/"}
}

func statesOf(trail *login.Trail) string {
	var states []string
	for _, stage := range trail.Stages {
		states = append(states, string(stage.State))
	}
	return strings.Join(states, " ")
}

const (
	app      = "app.example.com"
	provider = "idp.test"

	notSet      = "broken unseen unseen unseen unseen"
	notStored   = "ok broken unseen unseen unseen"
	notSent     = "ok ok broken unseen unseen"
	notAccepted = "ok ok ok ok broken"
)

var (
	logsIn   = navigation("POST app.example.com/a", app, 302, "", opened, "Location: /b")
	isServed = navigation("GET app.example.com/b", app, 200, held)
	atIDP    = navigation("GET idp.test/x?state=s1", app, 200)
	xsrf     = navigation("GET app.example.com/", "", 200, "", opened, "Set-Cookie: XSRF-TOKEN=t0ken1; Path=/")
)

func startsSignOn(line string) string {
	return navigation("GET app.example.com/s", "", 302, "", "Set-Cookie: "+line, "Location: https://idp.test/x?state=s1")
}

func postsWithToken(status int, headers ...string) string {
	return call("POST app.example.com/c", status, append([]string{held + "; XSRF-TOKEN=t0ken1"}, headers...)...)
}

func TestTheTrailBreaksAtTheFaultWhateverTheStatus(t *testing.T) {
	narrow := "Set-Cookie: qz=8f3a9c21d7e64b05a1c%d; Path=/other; HttpOnly"
	for name, c := range map[string]struct {
		want, trail string
		entries     []string
	}{
		"200 throughout, with a new session each time": {"withheld/path", notSent, []string{
			navigation("GET app.example.com/", "", 200, "", fmt.Sprintf(narrow, 1)),
			navigation("GET app.example.com/", app, 200, "", fmt.Sprintf(narrow, 2)),
		}},
		"a form gets 408": {"withheld/path", notSent, []string{
			navigation("GET app.example.com/a", "", 200, "", fmt.Sprintf(narrow, 1)), navigation("POST app.example.com/j", app, 408),
		}},
		"the next hop is redirected away": {"withheld/path", notSent, []string{
			navigation("POST app.example.com/a", app, 302, "", fmt.Sprintf(narrow, 1), "Location: /b"),
			navigation("GET app.example.com/b", app, 302, "", "Location: /c"),
		}},
		"an expiry in the past, then a 500": {"not-kept/expired", notStored, []string{
			navigation("POST app.example.com/a", app, 302, "", opened+"; Expires=Thu, 01 Jan 1970 01:00:00 GMT", "Location: /b"),
			navigation("GET app.example.com/b", app, 500),
		}},
		"a folded line, then a 422": {"not-kept/folded", notStored, []string{
			navigation("POST app.example.com/a", app, 302, "", "Set-Cookie: w=1; Path=/, qz=8f3a9c21; Path=/; HttpOnly", "Location: /b"),
			navigation("GET app.example.com/b", app, 422, "Cookie: w=1"),
		}},
		"a page that was served, once its login ran out": {"lost/expired", notStored, []string{
			navigation("POST app.example.com/a", app, 302, "", opened+"; Max-Age=2", "Location: /b"), isServed,
			navigation("GET app.example.com/pause", app, 404), navigation("GET app.example.com/b", app, 400),
		}},
		"the state stays behind, and the callback leads to an error page": {"withheld/samesite", notSent, []string{
			startsSignOn("vw=n0nce; Path=/; HttpOnly; SameSite=Lax"), atIDP,
			navigation("POST app.example.com/r", provider, 302, "", "Location: /e"),
		}},
		"the login began at the provider": {"never-set/state", notSet, []string{
			navigation("GET idp.test/x", "", 200), navigation("GET app.example.com/r?code=c&state=s", provider, 500),
		}},
		"the login's redirects run through a logout": {"lost/logout", notStored, []string{
			strings.Replace(logsIn, "/b", "/logout", 1), navigation("GET app.example.com/logout", app, 302, held, "", "Set-Cookie: qz=; Path=/; Max-Age=0", "Location: /a"),
		}},
		"a page refuses the login, and clears it": {"server-refused/never-accepted", notAccepted, []string{
			logsIn, navigation("GET app.example.com/b", app, 302, held, "", "Set-Cookie: qz=; Path=/; Max-Age=0", "Location: /login?next=/b"),
		}},
		"the next page leads back to the form": {"server-refused/never-accepted", notAccepted, []string{
			navigation("GET app.example.com/f", "", 200), logsIn, navigation("GET app.example.com/b", app, 302, held, "", "Location: /f"),
		}},
		"the callback lacks its state, and answers 200": {"withheld/samesite", notSent, []string{
			startsSignOn("vw=n0nce; Path=/; HttpOnly; SameSite=Strict"), atIDP, navigation("GET app.example.com/r?code=c&state=s1", provider, 200),
		}},
		"another site's form gets an empty session": {"withheld/samesite", notSent, []string{
			navigation("POST app.example.com/a", app, 302, "", opened+"; SameSite=Lax", "Location: /b"), isServed, atIDP,
			navigation("POST app.example.com/p", provider, 302, "", "Set-Cookie: qz=0000; Path=/; HttpOnly", "Location: /d"),
			navigation("GET app.example.com/d", provider, 401, "Cookie: qz=0000"),
		}},
		"the login deletes what it has just set": {"lost/deleted", notStored, []string{
			call("POST app.example.com/login", 200, "", opened, "Set-Cookie: qz=; Path=/; Max-Age=0"), call("GET app.example.com/d", 401),
		}},
		"the logout is prefetched": {"lost/deleted", notStored, []string{
			logsIn, isServed, call("GET app.example.com/o", 200, held, "Sec-Purpose: prefetch", "", "Set-Cookie: qz=; Path=/; Max-Age=0"),
			navigation("GET app.example.com/d", app, 401),
		}},
		"a form that was given no cookie": {"never-set/form", notSet, []string{
			navigation("GET app.example.com/f", "", 200), navigation("POST app.example.com/a", app, 419),
		}},
		"the user cancels at the provider": {"server-refused/provider", notAccepted, []string{
			startsSignOn("vw=n0nce; Path=/; HttpOnly"), atIDP, navigation("GET app.example.com/r?error=e&state=s1", provider, 400, "Cookie: vw=n0nce"),
		}},
		"no CSRF header":        {"csrf/missing", notAccepted, []string{xsrf, postsWithToken(419)}},
		"an empty CSRF header":  {"csrf/empty", notAccepted, []string{xsrf, postsWithToken(403, "X-XSRF-TOKEN: undefined")}},
		"an older token":        {"csrf/different", notAccepted, []string{xsrf, postsWithToken(403, "X-XSRF-TOKEN: t0ken0")}},
		"the right token":       {"server-refused/", notAccepted, []string{xsrf, postsWithToken(401, "X-XSRF-TOKEN: t0ken1")}},
		"refused at once":       {"server-refused/never-accepted", notAccepted, []string{logsIn, navigation("GET app.example.com/b", app, 401, held)}},
		"refused after working": {"server-refused/stopped-working", notAccepted, []string{logsIn, isServed, navigation("GET app.example.com/b", app, 401, held)}},
		"refused on one route":  {"server-refused/other-route", notAccepted, []string{logsIn, isServed, navigation("GET app.example.com/d", app, 403, held)}},
		"a proxy's 502": {"server-refused/proxy", notAccepted, []string{
			startsSignOn("vw=n0nce; Path=/; HttpOnly"), atIDP, navigation("GET app.example.com/r?code=c&state=s1", provider, 502, "Cookie: vw=n0nce"),
		}},
	} {
		t.Run(name, func(t *testing.T) {
			summary, _ := diagnoseHAR(t, harBy("Proxy", "App", c.entries...))
			require.NotEmpty(t, summary.Findings)
			f := summary.Findings[0]
			assert.Equal(t, c.want, string(f.Kind)+"/"+f.Reason, f.Cause)
			require.NotNil(t, f.Trail)
			assert.Equal(t, c.trail, statesOf(f.Trail))
			assert.NotContains(t, f.Cause+f.Gist+f.Next+f.Change, "t0ken")
		})
	}
}

func TestHealthyTrafficOfTheSameShapesRaisesNothing(t *testing.T) {
	const oldChrome = "User-Agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/51.0.2704.103 Safari/537.36"
	for name, entries := range map[string][]string{
		"a login": {logsIn, isServed},
		"a sign-on that ends the failure that led to it": {
			call("GET app.example.com/me", 401), startsSignOn("vw=n0nce; Path=/; HttpOnly"), atIDP,
			navigation("GET app.example.com/r?code=c&state=s1", provider, 302, "Cookie: vw=n0nce", "", opened, "Location: /b"), isServed,
		},
		"a logout, then the same page": {
			logsIn, isServed, navigation("POST app.example.com/o", app, 302, held, "", "Set-Cookie: qz=; Path=/; Max-Age=0", "Location: /b"),
			navigation("GET app.example.com/b", app, 302, "", "Location: /a"),
		},
		"a page that now redirects, with its login": {logsIn, isServed, navigation("GET app.example.com/b", app, 302, held, "", "Location: /n")},
		"a missing page": {logsIn, isServed, navigation("GET app.example.com/gone", app, 404, held)},
		"a second cookie for one folder": {
			navigation("POST app.example.com/a", app, 302, "", opened, "Set-Cookie: vw=n0nce; Path=/admin; HttpOnly", "Location: /b"),
			navigation("GET app.example.com/b", app, 302, held, "", "Location: /c"),
		},
		"a callback page whose own call has the state": {
			startsSignOn("vw=n0nce; Path=/; HttpOnly; SameSite=Strict"), atIDP, navigation("GET app.example.com/r?code=c&state=s1", provider, 200),
			call("POST app.example.com/x", 200, "Cookie: vw=n0nce"),
		},
		"a form that leads straight back to its page": {
			navigation("GET app.example.com/b", "", 200), logsIn, isServed,
		},
		"calls without the login that are given sessions": {
			logsIn, isServed, call("GET app.example.com/p", 200, "", "Set-Cookie: qz=1111; Path=/; HttpOnly"),
			call("GET app.example.com/p", 200, "", "Set-Cookie: qz=2222; Path=/; HttpOnly"),
		},
		"a folder's cookie on a chain of redirects": {
			navigation("GET app.example.com/", "", 302, "", "Set-Cookie: vw=n0nce; Path=/shop", "Location: /b"),
			navigation("GET app.example.com/b", "", 302, "", "Location: /c"),
		},
		"a visitor's session, and a neighbour's errors": {
			navigation("GET app.example.com/", "", 200, "", opened),
			call("POST stats.example.com/c", 500), call("GET api.example.com/g", 404),
		},
		"a login that leads to a neighbour's missing page": {
			navigation("POST app.example.com/a", app, 302, "", opened, "Location: https://docs.example.com/m"),
			navigation("GET docs.example.com/m", app, 404),
		},
		"a callback that hands its grant on": {
			startsSignOn("vw=n0nce; Path=/; HttpOnly"), atIDP,
			navigation("GET sso.example.com/r?code=c&state=s1", provider, 302, "", "Location: https://app.example.com/r?code=c&state=s1"),
			navigation("GET app.example.com/r?code=c&state=s1", provider, 302, "Cookie: vw=n0nce", "", opened, "Location: /b"), isServed,
		},
		"the right CSRF header": {xsrf, postsWithToken(200, "X-XSRF-TOKEN: t0ken1")},
		"a UUID that holds cb":  {logsIn, isServed, call("GET app.example.com/i/7c1e09cb-cb41-4f6a-a1cb-0d5e7b8a9c10", 400, held)},
		"a line for each of several domains": {
			navigation("POST app.example.com/a", app, 302, "", opened, opened+"; Domain=example.org", "Location: /b"), isServed,
		},
		"two apps on two paths": {
			navigation("GET app.example.com/", "", 200, "", "Set-Cookie: JSESSIONID=A1; Path=/; HttpOnly"),
			navigation("GET app.example.com/shop/", app, 200, "Cookie: JSESSIONID=A1", "", "Set-Cookie: JSESSIONID=B2; Path=/shop; HttpOnly"),
			navigation("GET app.example.com/shop/cart", app, 200, "Cookie: JSESSIONID=B2; JSESSIONID=A1"),
		},
		"a browser from before the Lax default": {
			navigation("GET app.example.com/", "", 200, oldChrome),
			call("POST idp.test/login", 200, oldChrome, "", "Set-Cookie: session=abc; Path=/; HttpOnly"),
			call("GET idp.test/me", 200, oldChrome, "Cookie: session=abc"),
		},
	} {
		t.Run(name, func(t *testing.T) {
			summary, problems := diagnoseHAR(t, harBy("WebInspector", "App", entries...))
			assert.Empty(t, problems)
			for _, f := range summary.Findings {
				assert.Nil(t, f.Failure, f.Cause)
			}
		})
	}
}

func TestWhatMayBeNoLoginIsOnlyANote(t *testing.T) {
	for want, entries := range map[string][]string{
		"withheld/credentials": {logsIn, call("GET app.example.com/m", 200)},
		"never-set/form":       {navigation("GET app.example.com/f", "", 200), navigation("POST app.example.com/a", app, 403)},
		"lost/deleted": {
			logsIn, isServed, call("GET app.example.com/c", 200, held, "", "Set-Cookie: qz=; Path=/; Max-Age=0"), call("GET app.example.com/m", 401),
		},
	} {
		t.Run(want, func(t *testing.T) {
			summary, problems := diagnoseHAR(t, harBy("Proxy", "App", entries...))
			assert.Empty(t, problems)
			require.Len(t, summary.Findings, 1)
			assert.Equal(t, want, string(summary.Findings[0].Kind)+"/"+summary.Findings[0].Reason)
		})
	}
}
