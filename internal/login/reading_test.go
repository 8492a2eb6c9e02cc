package login_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cookieclash/internal/login"
	"cookieclash/internal/rig/proptest"
)

func TestAFloodOfRepeatsKeepsTheLogin(t *testing.T) {
	for name, step := range map[string]string{
		"a poll":            "get /items/# 200",
		"a rolling session": "get /poll 200 | sid=value#; HttpOnly",
		"a forbidden poll":  "get /admin 403",
		"a script's writes": "write | tick=#",
		"reloads":           "click /home 200, show",
		"a tracker":         "image https://ads.test/pixel 200 | id=#; Secure; SameSite=None",
	} {
		t.Run(name, func(t *testing.T) {
			b := live(loggedIn)
			for i := range 3200 {
				b.run(strings.ReplaceAll(step, "#", fmt.Sprint(i)))
			}
			assert.LessOrEqual(t, len(b.Log.Entries()), 1500)
			assert.Equal(t, "observed POST /door", attemptsIn(b))
			assert.Equal(t, login.In, b.onPage().State)
			assert.Zero(t, b.Log.Dropped("app.test"))
		})
	}
}

// spelled gives each number a word of its own, which is no repeat of another's.
func spelled(n int) string {
	return strings.Map(func(digit rune) rune { return digit - '0' + 'a' }, fmt.Sprint(n))
}

func TestALoginThatThereWasNoRoomForIsUnknown(t *testing.T) {
	b := live(loggedIn + "say")
	for i := range 1600 {
		b.run("get /" + spelled(i) + " 200")
	}
	outcomeCase{want: login.Unknown}.check(t, b.onPage(), "live")
	assert.Empty(t, attemptsIn(b))
	assert.NotZero(t, b.Log.Dropped("app.test"))
}

// anyScript names its cookies and paths with placeholders.
func anyScript(t *rapid.T, addresses ...string) string {
	one := func(t *rapid.T, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "") }
	line := func(t *rapid.T) string {
		return " | " + one(t, "$a", "$b") + one(t, "=first", "=second", "=; Max-Age=0") + one(t, "", "; HttpOnly", "; Path=/$p", "; Domain=other.test")
	}
	answer := func(t *rapid.T) string {
		status := one(t, "200", "200", "302", "302", "401", "403", "500")
		if status == "302" {
			status += " " + one(t, addresses...)
		}
		return status + strings.Join(rapid.SliceOfN(rapid.Custom(line), 0, 2).Draw(t, ""), "")
	}
	step := rapid.Custom(func(t *rapid.T) string {
		switch kind := one(t, "ask", "ask", "ask", "hop", "view", "write"); kind {
		case "ask":
			verb := one(t, "open", "click", "post", "get", "send", "image", "frame", "socket", "bearer", "submit login, post", "submit login, send")
			return verb + " " + one(t, addresses...) + " " + answer(t) + one(t, "", ", hop "+answer(t))
		case "hop":
			return "hop " + answer(t)
		case "write":
			return kind + line(t)
		default:
			return one(t, "show", "show login", "show change", "show code", "links login", "submit change", "submit code", "tab 1", "tab 2", "say")
		}
	})
	return strings.Join(rapid.SliceOfN(step, 1, 25).Draw(t, "steps"), ", ")
}

// Words may rank cookies and name a logout, so the names here are of one rank, and none is a logout's.
func TestNamesDoNotChangeAnObservedOutcome(t *testing.T) {
	plain := strings.NewReplacer("$a", "aa", "$b", "bb", "$f", "door", "$p", "pp", "$q", "qq")
	renamings := []*strings.Replacer{
		strings.NewReplacer("$a", "zebra", "$b", "k", "$f", "anmelden", "$p", "z/z", "$q", "b.php"),
		strings.NewReplacer("$a", "aa", "$b", "bb", "$f", "login", "$p", "account", "$q", "dashboard"),
	}
	proptest.Check(t, func(t *rapid.T) {
		script := "open /$f 200, show login, submit login, post /$f 302 /$p | $a=first; HttpOnly, hop 200, " + anyScript(t, "/$f", "/$p", "/$q", "/")
		for _, record := range []func(string) *browser{live, file} {
			want := record(plain.Replace(script)).read().AtEnd()
			require.Equal(t, login.Observed, want.Attempt.Basis)
			for _, names := range renamings {
				got := record(names.Replace(script)).read().AtEnd()
				require.Equal(t, want.State, got.State, names.Replace(script))
			}
		}
	})
}

func TestAnyLogCanBeRead(t *testing.T) {
	names := strings.NewReplacer("$a", "sid", "$b", "state", "$p", "home")
	proptest.Check(t, func(t *rapid.T) {
		script := anyScript(t, "/", "/home", "/login", "/logout", "/j_security_check", "/callback?code=c&state=s", "/callback?error=e&state=s",
			"https://id.test/ask?state=s", "https://app.test:8443/home", "https://api.app.test/home")
		b := newBrowser(rapid.Bool().Draw(t, "file")).run(names.Replace(script))
		b.onPage()
		// The log may have forgotten any entry, and may have heard of any late.
		entries := b.Log.Entries()
		for _, e := range entries {
			if rapid.IntRange(0, 9).Draw(t, "late") == 9 {
				e.Started = entries[0].Started
			}
		}
		askEverything(t, b.read())
		from := rapid.IntRange(0, len(entries)).Draw(t, "from")
		to := rapid.IntRange(from, len(entries)).Draw(t, "to")
		askEverything(t, login.ReadLog(append(entries[:from:from], entries[to:]...), b.saidOut))
	})
}

func askEverything(t *rapid.T, r *login.Reading) {
	o := r.AtEnd()
	if r.Trails(&o); o.State == login.In {
		require.Greater(t, o.Attempt.Basis, login.Guessed)
		require.True(t, o.Served.IsCall() && r.IsBefore(o.Attempt.Post, o.Served))
	}
	for _, a := range r.Attempts {
		if a.GaveLogin() {
			r.Unreturned(a)
		}
	}
	for _, f := range r.Refusals {
		for _, c := range r.Suspects(f.Entry, f.Attempt) {
			r.Follow(c, f.Entry)
			r.TrailOf(c, f.Entry)
			r.LastWorked(f, &c.Cookie)
		}
		if f.Attempt != nil {
			r.WentOn(f.Attempt, f.Entry)
		}
	}
	for _, e := range r.Entries {
		r.LedToForm(e)
		for _, line := range e.Lines {
			r.RoleOf(e, line)
		}
	}
}

// BenchmarkReadLog reads a full log, and asks for the outcome as the panel does.
func BenchmarkReadLog(b *testing.B) {
	const poll = "get /poll 200 | sid=value#; HttpOnly, "
	for _, c := range [][3]string{
		{"rolling", loggedIn, poll},
		{"pages", loggedIn, "click /home 200 | sid=value#; HttpOnly, show"},
		{"redirects", loggedIn, "click /home 302 /door | sid=value#; HttpOnly, hop 200, show login"},
		{"posts", "open / 200", "send /rpc 200 | sid=value#; HttpOnly"},
		{"guesses", "open / 200", "send /login 200 | sid=value#; HttpOnly, get /me 401"},
		{"attempts", "open / 200", "open /home 302 /door, hop 200 | csrf=form#, show login, submit login, post /door 302 /home | sid=first#; HttpOnly, " +
			"hop 200, show, " + strings.Repeat(poll, 7) + "post /bye 200 | sid=; Max-Age=0"},
		{"wrong passwords", atForm, "submit login, post /door 200 | sid=value#; HttpOnly, show login"},
	} {
		b.Run(c[0], func(b *testing.B) {
			tab := live(c[1])
			for i := 0; len(tab.Log.Entries())+strings.Count(c[2], ", ") < 1500; i++ {
				tab.run(strings.ReplaceAll(c[2], "#", fmt.Sprint(i)))
			}
			for b.Loop() {
				tab.onPage()
			}
		})
	}
}
