package login_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/login"
)

func TestCredentials(t *testing.T) {
	const post = "submit login, post /door 302 /home | "
	for _, c := range [][3]string{
		{"any name", atForm + post + "zz=first", "given zz"},
		{"flags outrank order", atForm + post + "aa=first | zz=second; HttpOnly", "given zz, given aa"},
		{"a name only ranks", atForm + post + "zz=first | session=second", "given session, given zz"},
		{"a refused line", atForm + post + "sid=first; Domain=other.test", "given sid"},
		{"a line that came expired", atForm + post + "sid=first; Max-Age=0", "given sid"},
		{"a folded line", atForm + post + "aa=first; Path=/,sid=second; Path=/", "given sid, given aa"},
		{"two identities of one name", atForm + post + "sid=first; Path=/a | sid=second; Path=/b", "given sid, given sid"},
		{"no deletion and no tracker", atForm + post + "sid=first | old=; Max-Age=0 | _ga=GA1.2.3", "given sid"},
		{"a later hop's", sent + "post /door 302 /next, hop 302 /home | sid=first, hop 200, show", "given sid"},
		{"what the form needed", "open /door 200 | csrftoken=abc, show login, " + post + "sid=first", "given sid, needed csrftoken"},
		{"what the callback needed", fromProvider + "302 /home | sid=first; HttpOnly", "given sid, needed flow"},
		{"a renewed one only once", "open /door 200 | sid=first, show login, " + post + "sid=second", "given sid"},
		{"not another port's", "open https://app.test:8443/ 200 | zz=other, " + atForm + post + "sid=first", "given sid"},
		{"not what comes with a refusal", given + "hop 302 /door | guest=abc; HttpOnly, hop 200, show login", "given sid"},
		{"not what comes afterwards", loggedIn + "get /api 200 | token=later", "given sid"},
	} {
		t.Run(c[0], func(t *testing.T) {
			for _, b := range []*browser{live(c[1]), file(c[1])} {
				a := b.read().AtEnd().Attempt
				require.NotNil(t, a)
				assert.Equal(t, c[2], list(a.Credentials, func(c *login.Credential) string {
					return map[bool]string{true: "given "}[c.IsGiven] + map[bool]string{true: "needed "}[c.IsNeeded] + c.Name
				}))
			}
		})
	}
}

func howBroken(b *login.Break) string {
	switch {
	case b == nil:
		return ""
	case !b.WasStored():
		return "not stored"
	case b.Held != nil:
		return "held back from " + named(b.At)
	case b.Loss != nil:
		return string(b.Loss.What) + " before " + named(b.At)
	case b.Replacement != nil:
		return "replaced by " + b.Replacement.Set.URL.String()
	default:
		return "missing"
	}
}

func TestWhereATrailBreaks(t *testing.T) {
	const post = sent + "post /door 302 /home | sid=first; "
	for _, c := range [][3]string{
		{"it arrives", loggedIn, ""},
		{"its app renews it", loggedIn + "get /api 200 | sid=second; HttpOnly, get /me 401", ""},
		{"a later hop makes up for a refused line", post + "Domain=other.test, hop 302 /in | sid=second, hop 200", ""},
		{"a foreign domain", post + "Domain=other.test, hop 401", "not stored"},
		{"a narrow path", post + "Path=/door, hop 401", "held back from GET /home"},
		{"another host", loggedIn + "get https://api.app.test/me 401", "held back from GET /me"},
		{"an empty session takes its place", post + "Path=/; Secure; SameSite=Strict, hop 200, open https://other.test/ 200, " +
			"click /back 200 | sid=empty, click /me 401", "held back from GET /back"},
		{"a short life", post + "Max-Age=2, hop 200, show, get /me 401", "expired before GET /me"},
		{"a call deletes it", loggedIn + "get /poll 200 | sid=; Max-Age=0, get /me 401", "deleted before GET /me"},
		{"another port overwrites it", loggedIn + "open https://app.test:8443/ 200 | sid=other, open /home 401", "replaced by https://app.test:8443/"},
	} {
		t.Run(c[0], func(t *testing.T) {
			for _, b := range []*browser{live(c[1]), file(c[1])} {
				reading := b.read()
				require.NotEmpty(t, reading.Attempts)
				assert.Equal(t, c[2], howBroken(reading.Follow(reading.Attempts[0].Best(), b.latest)))
			}
		})
	}
}

func TestACookieThatNeverCameBack(t *testing.T) {
	for rest, want := range map[string]string{
		"Path=/a, get /b 200, get /c 200": "held back from GET /b",
		"Domain=other.test":               "not stored",
		"Path=/a":                         "",
		"Path=/a, get /b 200, get /a 200": "",
		"Path=/a, bearer /b 200":          "",
	} {
		reading := live(byScript + "send /api 200 | sid=first; " + rest).read()
		assert.Equal(t, want, howBroken(reading.Unreturned(reading.Attempts[0])), rest)
	}
}

func TestARefusalWithNoAttemptHasSuspects(t *testing.T) {
	b := live("open /a 200 | sid=first; Path=/a | _ga=GA1.2.3; Path=/a, open /b 401")
	reading := b.read()
	suspects := reading.Suspects(b.latest, nil)
	require.Len(t, suspects, 1)
	assert.Equal(t, "held back from GET /b", howBroken(reading.Follow(suspects[0], b.latest)))
}

func TestTrails(t *testing.T) {
	marks := func(trail *login.Trail) string {
		return list(trail.Stages[:], func(s login.Stage) string { return string(s.State) })
	}
	reading := live(loggedIn).read()
	o := reading.AtEnd()
	trails := reading.Trails(&o)
	require.Len(t, trails, 1)
	assert.Equal(t, "ok, ok, ok, ok, ok", marks(trails[0]))
	assert.Equal(t, "ok, ok, broken, unseen, unseen", marks(trails[0].BreakAt(login.Sent, "held back", o.Served.Stop())))

	for rest, want := range map[string]string{
		"Path=/":            "ok, ok, ok, ok, unseen",
		"Path=/door":        "ok, ok, unseen, unseen, unseen",
		"Domain=other.test": "ok, unseen, unseen, unseen, unseen",
	} {
		b := live(sent + "post /door 302 /home | sid=first; " + rest + ", hop 401")
		reading = b.read()
		assert.Equal(t, want, marks(reading.TrailOf(reading.Attempts[0].Best(), b.latest)), rest)
	}
}
