package login_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/login"
)

// toProvider ends on the provider's page, and fromProvider goes on to the callback's status.
const (
	toProvider   = "open /start 302 https://id.test/ask?state=s1 | flow=f123; HttpOnly, hop 200, show, "
	fromProvider = toProvider + "click https://id.test/allow 302 /back?code=c&state=s1, hop "
)

func attemptsIn(b *browser) string {
	bases := map[login.Basis]string{login.Guessed: "guessed ", login.Known: "known ", login.Observed: "observed "}
	return list(b.read().Attempts, func(a *login.Attempt) string { return bases[a.Basis] + named(a.Post) })
}

func TestAttempts(t *testing.T) {
	const changing = loggedIn + "click /settings 200, show change, submit change, post /settings 302 /home"
	for _, c := range [][3]string{
		{"a password at any address", loggedIn, "observed POST /door"},
		{"a wrong password", sent + "post /door 200, show login", "observed POST /door"},
		{"each try", sent + "post /door 200, show login, submit login, post /door 302 /home", "observed POST /door, observed POST /door"},
		{"a form that a script sends", byScript + "send /graphql 200 | sid=first", "observed POST /graphql"},
		{"a form that was never sent", atForm + "click /about 200, show", ""},
		{"a provider's return", fromProvider + "302 /home | sid=first", "observed GET /back"},
		{"a provider's refusal", toProvider + "click /back?error=denied&state=s1 200", "observed GET /back"},
		{"a provider's form", toProvider + "post /back 302 /home | sid=first", "observed POST /back"},
		{"a voucher's code", "open /shop?code=SALE 200 | basket=full", ""},
		{"a pack's address", "post /j_security_check 302 /home | JSESSIONID=first", "known POST /j_security_check"},
		{"a pack's address that gives nothing", "post /j_security_check 200", "guessed POST /j_security_check"},
		{"a link that ends a refusal", "open /home 401, open /magic 302 /home | sid=first, hop 200", "known GET /magic"},
		{"a link that ends the way to the form", "open /home 302 /door, hop 200, show login, open /magic 302 /home | k=first, hop 200", "known GET /magic"},
		{"a link after which the refusal stands", "open /home 401, open /magic 302 /home | sid=first, hop 401", ""},
		{"a word in the address", "post /login 302 /home | sid=first, hop 200", "guessed POST /login"},
		{"a post that gives a session", "open / 200, send /rpc 200 | session=first; HttpOnly", "guessed POST /rpc"},
		{"a visitor's session", "open / 200 | session=first; HttpOnly, click /about 200", ""},
		{"the form's own session", "open /login 200 | session=first; HttpOnly, show login", ""},
		{"a tracker's session", "open / 200, send https://ads.test/hit 200 | session=first; Secure; SameSite=None", ""},
		{"a guess after a login", loggedIn + "get /api 200, send /auth 200 | token=other", "observed POST /door"},
		{"a change of password", changing + ", hop 200, show", "observed POST /door"},
		{"a change of password that renews the login", changing + " | sid=second; HttpOnly", "observed POST /door, observed POST /settings"},
	} {
		t.Run(c[0], func(t *testing.T) {
			assert.Equal(t, c[2], attemptsIn(live(c[1])), "live")
			assert.Equal(t, c[2], attemptsIn(file(c[1])), "in a file")
		})
	}
}

func TestWhichRequestASubmissionMade(t *testing.T) {
	for name, others := range map[string]string{
		"a tracker's report":   "send https://ads.test/hit 200",
		"the app's own report": "send /metrics 204",
		"a poll":               "get /poll 200",
		"another tab's post":   "tab 2, send /save 500, tab 1",
	} {
		assert.Equal(t, "observed POST /api", attemptsIn(live(byScript+others+", send /api 200 | sid=first")), name)
	}
	assert.Empty(t, attemptsIn(live(sent+"click /about 200, show, post /search 200")), "the page stopped the form itself")
}

func TestAnAttemptEndsWhereTheTabComesToRest(t *testing.T) {
	for script, want := range map[string]string{
		loggedIn + "get /api 200":                                      "POST /door, GET /home",
		byScript + "send /a 200, send /b 200, get /me 200, get /c 200": "POST /a, POST /b, GET /me",
		byScript + "send /a 401, get /me 200":                          "POST /a",
		byScript + "send /a 200 | sid=first, open /typed 200":          "POST /a",
		byScript + "send /a 200 | sid=first, send /logout 200":         "POST /a",
	} {
		attempts := live(script).read().Attempts
		require.Len(t, attempts, 1, script)
		assert.Equal(t, want, list(attempts[0].Steps, named), script)
	}
}

func TestOnlyTheSameAppsAttemptTakesAnothersPlace(t *testing.T) {
	at := func(app string) string {
		return "open " + app + "/door 200, show login, submit login, post " + app + "/door 200, show login, "
	}
	reading := live(at("http://localhost:3000") + at("http://localhost:4000") + at("http://127.0.0.1:3000")).read()
	require.Len(t, reading.Attempts, 3)
	assert.Equal(t, reading.Attempts[1:], reading.Latest())
}
