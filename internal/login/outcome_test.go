package login_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/login"
)

const given = sent + "post /door 302 /home | sid=first; HttpOnly, "

func refusalsOf(o login.Outcome) string {
	return list(o.Refusals, func(f *login.Refusal) string { return string(f.Manner) + " " + named(f.Entry) })
}

type outcomeCase struct {
	name, script string
	want         login.State
	refusals     string
}

// outcomes hold for a live tab and a file alike.
var outcomes = []outcomeCase{
	{"a page is served with the cookie", loggedIn, login.In, ""},
	{"the first page was gated", "open /home 302 /door, hop 200, show login, submit login, post /door 302 /home | sid=first, hop 200, show", login.In, ""},
	{"the visitor's session is kept", "open /door 200 | sid=first; HttpOnly, show login, submit login, post /door 302 /home, hop 200, show", login.In, ""},
	{"the session rolls", loggedIn + "get /api 200 | sid=second; HttpOnly, click /more 200, show", login.In, ""},
	{"a call is served with the cookie", byScript + "send /api 200 | sid=first, get /me 200, show", login.In, ""},
	{"a call is served with a token", byScript + "send /api 200, bearer /me 200, show", login.In, ""},
	{"a provider's return", fromProvider + "302 /home | sid=first; HttpOnly, hop 200, show", login.In, ""},
	{"a magic link", "open /home 401, open /magic 302 /home | sid=first, hop 200", login.In, ""},
	{"the second try", sent + "post /door 401, show login, submit login, post /door 302 /home | sid=first, hop 200, show", login.In, ""},
	{"the second factor is given", given + "hop 200, show code, submit code, post /code 302 /in | sid=second; HttpOnly, hop 200, show", login.In, ""},
	{"the password was changed", loggedIn + "click /settings 200, show change, submit change, post /settings 302 /home, hop 200, show", login.In, ""},
	{"a login after a logout", loggedIn + "post /bye 302 /door | sid=; Max-Age=0, hop 200, " + loggedIn, login.In, ""},
	{"something else is forbidden", loggedIn + "get /admin 403", login.In, "denied GET /admin"},
	{"it works only at times", loggedIn + "get /api 401, get /api 200", login.In, "denied GET /api"},
	{"a page is missing", loggedIn + "click /nowhere 404, show", login.In, ""},
	{"an image is refused", loggedIn + "image /a.png 403", login.In, ""},
	{"an advertiser refuses", loggedIn + "get https://ads.test/bid 403", login.In, ""},
	{"another cookie is deleted", loggedIn + "send /a 200 | basket=full, send /b 200 | basket=; Max-Age=0", login.In, ""},
	{"a token is renewed after a refusal", loggedIn + "get /api 401, send /refresh 200 | sid=second; HttpOnly, get /api 200", login.In, ""},

	{"the post shows the form again", sent + "post /door 200, show login", login.Out, "form-is-back POST /door"},
	{"the post leads back to the form", sent + "post /door 302 /door, hop 200, show login", login.Out, "form-is-back POST /door"},
	{"the post is refused", sent + "post /door 403, show", login.Out, "denied POST /door"},
	{"the next page leads to the form", given + "hop 302 /door, hop 200, show login", login.Out, "to-login GET /home"},
	{"the next page links to the form", given + "hop 200, links login", login.Out, "form-is-linked GET /home"},
	{"the next page is forbidden", given + "hop 403, show", login.Out, "denied GET /home"},
	{"the next call is refused", byScript + "send /api 200 | sid=first, show, get /me 401", login.Out, "denied GET /me"},
	{"a socket is refused", loggedIn + "socket /live 403", login.Out, "denied GET /live"},
	{"it stops working", loggedIn + "click /home 302 /door, hop 200, show login", login.Out, "to-login GET /home"},
	{"the callback is refused", fromProvider + "400, show", login.Out, "denied GET /back"},
	{"the redirects loop", given + strings.Repeat("hop 302 /a, hop 302 /home, ", 7) + "hop 302 /a", login.Out, "loop GET /home"},
	{"a logout", loggedIn + "post /bye 302 /door | sid=; Max-Age=0, hop 200, show login", login.Out, ""},
	{"a logout on the server alone", loggedIn + "click /logout 302 /door, hop 200, show login", login.Out, ""},
	{"a refusal with no attempt", "open /home 401", login.Out, "denied GET /home"},

	{"nothing was tried", "open / 200 | sid=first; HttpOnly, click /home 200, show", login.Unknown, ""},
	{"nothing follows the post", byScript + "send /api 200 | sid=first", login.Unknown, ""},
	{"only an image follows", byScript + "send /api 200 | sid=first, show, image /me.png 200 | seen=yes", login.Unknown, ""},
	{"the page is served without the cookie", sent + "post /door 302 /home | sid=first; Path=/other, hop 200, show", login.Unknown, ""},
	{"only another port is served", byScript + "send /api 200 | sid=first, show, open https://app.test:8443/ 200, show, open /x 404", login.Unknown, ""},
	{"a second factor is asked for", given + "hop 200, show code", login.Unknown, ""},
	{"the server breaks", given + "hop 500, show", login.Unknown, ""},
	{"the attempt is a guess", "post /login 302 /home | sid=first; HttpOnly, hop 200, show", login.Unknown, ""},
}

// liveOutcomes rest on what no file holds.
var liveOutcomes = []outcomeCase{
	{"a script keeps the token", byScript + "send /api 200, write | token=first, get /me 200, show", login.In, ""},
	{"a script draws the form again", byScript + "send /api 200 | sid=first, show, get /me 200, show login", login.Out, "form-is-back GET /me"},
	{"the form stays after a wrong password", byScript + "send /api 200, show login", login.Out, "form-is-back POST /api"},
	{"a script logs out", byScript + "send /api 200 | sid=first, get /me 200, show, write | sid=; Max-Age=0", login.Out, ""},
	{"the user says so", loggedIn + "say", login.Out, "said-out GET /home"},
	{"a login after the user's word", loggedIn + "say, " + strings.Replace(loggedIn, "first", "second", 1), login.In, ""},
	{"a logout in another tab", loggedIn + "tab 2, open /home 200, post /bye 200 | sid=; Max-Age=0, tab 1", login.Out, ""},
	{"a login in another tab", "open /home 401, tab 2, " + loggedIn + "tab 1", login.In, ""},
}

func (c outcomeCase) check(t *testing.T, o login.Outcome, where string) {
	t.Helper()
	assert.Equal(t, c.want, o.State, where)
	assert.Equal(t, c.refusals, refusalsOf(o), where)
}

func TestOutcomes(t *testing.T) {
	for _, c := range outcomes {
		t.Run(c.name, func(t *testing.T) {
			c.check(t, live(c.script).onPage(), "live")
			c.check(t, file(c.script).read().AtEnd(), "in a file")
		})
	}
	for _, c := range liveOutcomes {
		t.Run(c.name, func(t *testing.T) { c.check(t, live(c.script).onPage(), "live") })
	}
}

func TestAnOutcomeHasTheEntriesThatShowIt(t *testing.T) {
	o := live(loggedIn + "get /me 200, image /me.png 200 | seen=yes, get /report 500, get /old 404").onPage()
	assert.Equal(t, []string{"GET /me", "GET /report", ""}, []string{named(o.Served), named(o.Erred), named(o.Logout)})
	assert.Nil(t, live(loggedIn+"get /report 500, get /report 200").onPage().Erred)
	assert.True(t, live(given+"hop 200, show code").onPage().AsksForMore)
	assert.Equal(t, "POST /bye", named(live(loggedIn+"post /bye 200 | sid=; Max-Age=0").onPage().Logout))
	assert.Nil(t, live(loggedIn+"click /home 302 /door | sid=; Max-Age=0, hop 200, show login").onPage().Logout, "a refusal that deletes")
	assert.Nil(t, live(loggedIn+"prefetch /logout 200 | sid=; Max-Age=0").onPage().Logout, "the user did not ask")
}

func TestEachAppHasItsOwnOutcome(t *testing.T) {
	for _, other := range []string{"https://other.test", "https://admin.app.test", "https://app.test:8443"} {
		b := live(loggedIn + "tab 2, open " + other + "/door 200, show login, submit login, post " + other + "/door 401, show login")
		assert.Equal(t, login.Out, b.onPage().State, other)
		outcomeCase{want: login.In}.check(t, b.run("tab 1").onPage(), other)
	}
	reading := file(loggedIn + "open https://other.test/ 401").read()
	assert.Equal(t, login.In, reading.AtEndOn("app.test").State)
	assert.Equal(t, login.Out, reading.AtEndOn("other.test").State)
}

func TestAnEmptyLog(t *testing.T) {
	assert.Equal(t, login.Outcome{State: login.Unknown}, login.ReadLog(nil, nil).AtEnd())
}
