package redact

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/decode"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/har"
	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/internal/rig/hartest"
	"cookieclash/internal/rig/proptest"
	"cookieclash/internal/rig/shareddata"
	"cookieclash/rfc6265"
)

func redacted(t require.TestingT, file string) string {
	var out strings.Builder
	_, err := HAR(&out, strings.NewReader(file))
	require.NoError(t, err)
	require.True(t, json.Valid([]byte(out.String())), out.String())
	return out.String()
}

func findings(file string) (found []string) {
	options := cookiefile.Options{Rules: rfc6265.Chromium, Now: hartest.Start}
	_, summary, err := diagnose.File(strings.NewReader(file), options, func(string) *known.Stack { return nil })
	for _, f := range summary.Findings {
		found = append(found, fmt.Sprint(f.Kind, "|", f.Reason, "|", f.Name, "|", f.Host, "|", f.IsNote))
	}
	// Findings of one kind and one exchange come in no fixed order.
	slices.Sort(found)
	return append(found, fmt.Sprint(err))
}

func jwt(claims string) string {
	return encode(`{"alg":"HS256"}`) + "." + encode(claims) + ".c2lnbmF0dXJl"
}

func TestNoSecretSurvivesAndTheFindingsDo(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		pick := func(from ...string) string { return from[random.IntN(len(from))] }
		secrets := make([]string, 3)
		for i := range secrets {
			secrets[i] = fmt.Sprintf("%016x7a7", random.Uint64())
		}
		secret := func() string { return pick(secrets...) }
		pair := func() string {
			s := secret()
			token := jwt(`{"sub":"` + s + `","exp":` + pick("1", "4000000000") + `}`)
			return pick("access", "refresh", "session", "prefs", "session.0", "session.1", "session_4f9a27c1") + "=" +
				pick(s, s, token, token, `"Bearer `+token+`"`, `{"a":"`+s+`"}`, s+" é", "deleted", "", "1", "2", strings.Repeat(s, 220))
		}
		line := func() string {
			return pair() + pick("", "; Domain=example.com", "; Domain=other.test") + pick("; Path=/", "; Path=/", "; Path=/r/"+secret(), "") +
				pick("", "", "; Max-Age=0", "; Expires=Thu, 01 Jan 2015 00:00:00 GMT", "; SameSite=None", "; "+secret(), ", "+pair())
		}
		address := func() string {
			return "https://" + pick("", "me:"+secret()+"@") + pick("app.", "api.", "") + "example.com" +
				pick("/me", "/login", "/logout", "/r/"+secret()+"/x", "/me;jsessionid="+secret()) + pick("", "?code="+secret(), "#"+secret())
		}
		header := func(name, value string) members { return members{"name": name, "value": value} }
		var entries []members
		for i := range rapid.IntRange(1, 4).Draw(t, "entries") {
			entries = append(entries, members{
				"startedDateTime": fmt.Sprintf("2020-03-01T00:00:0%dZ", i), "comment": secret(), "pageref": secret(),
				"request": members{"method": pick("GET", "POST"), "url": address(), "postData": members{"text": secret()}, "headers": []members{
					header("Cookie", pair()+"; "+pair()), header("Referer", address()), header(pick("Authorization", "X-CSRF", "X-Other"), secret()),
					header("Accept", pick("text/html;v=", "image/png;v=", "")+secret()),
				}},
				"response": members{"status": pick("200", "302", "401"), "content": members{"text": secret()}, "redirectURL": address(), "headers": []members{
					header("Set-Cookie", line()+pick("", "\n"+line())), header("Location", address()),
				}},
			})
		}
		file, err := json.Marshal(members{"log": members{
			"creator": members{"name": pick("WebInspector", "Firefox", "WebKit Web Inspector"), "comment": secret()},
			"entries": entries, "pages": []members{{"id": secret(), "title": pick(address(), secret())}},
		}})
		require.NoError(t, err)

		out := redacted(t, string(file))
		for _, s := range secrets {
			require.NotContains(t, out, s[:12])
			require.NotContains(t, out, encode(`{"sub":"` + s)[:24])
		}
		require.NotContains(t, out, "c2lnbmF0dXJl")
		require.Equal(t, findings(string(file)), findings(out), "%s\n%s", file, out)
	})
}

func TestRecordedHARsKeepTheirFindings(t *testing.T) {
	paths, err := filepath.Glob(shareddata.Path(t, "files/*.har"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		file := string(shareddata.Read(t, "files/"+filepath.Base(path)))
		assert.Equal(t, findings(file), findings(redacted(t, file)), path)
	}
}

func TestSafarisJoinedLinesKeepTheirNames(t *testing.T) {
	file := hartest.Log(hartest.Sets(0, "example.com/", "a=hunter2, session_4f9a27c1=hunter2; Domain=other.test"))
	file = strings.Replace(file, `{"entries"`, `{"creator":{"name":"WebKit Web Inspector"},"entries"`, 1)
	out := redacted(t, file)
	assert.Regexp(t, `"a=\w{7}, session_4f9a27c1=\w{7}; Domain=other.test"`, out)
	assert.NotContains(t, out, "hunter2")
}

// FuzzHAR checks that whatever can be replayed can be redacted, and then replayed again.
func FuzzHAR(f *testing.F) {
	f.Add(hartest.ListsOnly)
	f.Add(hartest.Log(hartest.Sets(0, "example.com/r/1a2b3c4d?q", "id="+jwt(`{"sub":"x"}`)+"; Path=/, b=2"), hartest.Sends(1, "example.com/", "id=1; id=2")))
	f.Add(`{"log":{"creator":{"name":"WebKit"},"pages":[{"id":"p","title":"https://a.test/"}],"entries":[{"pageref":"p","request":{"url":"https://b.test/"}}]}}`)
	f.Fuzz(func(t *testing.T, file string) {
		replays := func(text string) bool {
			read, err := cookiefile.Read(strings.NewReader(text), cookiefile.Options{}, func(rfc6265.Rules, *record.Entry) {})
			return err == nil && read.Format == cookiefile.HAR
		}
		var out strings.Builder
		_, err := HAR(&out, strings.NewReader(file))
		require.True(t, err != nil || json.Valid([]byte(out.String())), out.String())
		// The command takes the byte-order mark off first.
		if json.Valid([]byte(file)) && replays(file) {
			require.NoError(t, err)
			require.True(t, replays(out.String()), out.String())
		}
	})
}

func TestStandInsKeepLengthAndEquality(t *testing.T) {
	m, seen := newDisguise(), map[string]bool{}
	for _, value := range append(strings.Split(digits+"abcdefghij", ""), "é€😀 x", jwt(`{"uid":7}`), jwt(`{"uid":8}`), "a, b=c") {
		standIn := m.value(value)
		assert.Len(t, standIn, len(value))
		assert.Equal(t, standIn, m.value(value))
		assert.False(t, seen[standIn], value)
		seen[standIn] = true
	}
	assert.NotEqual(t, m.value("the same value"), newDisguise().value("the same value"), "each run has its own key")
}

func TestChunksStillJoinIntoAToken(t *testing.T) {
	m, whole := newDisguise(), jwt(`{"sub":"somebody","exp":1700000000,"roles":"`+strings.Repeat("r", 4000)+`"}`)
	token, ok := decode.JWT(m.value(whole[:3900]) + m.value(whole[3900:]))
	require.True(t, ok)
	assert.Equal(t, int64(1700000000), token.Expires.Unix())
	assert.NotContains(t, string(token.Claims), "somebody")
}

func TestAddresses(t *testing.T) {
	for address, want := range map[string]string{
		"https://me:pw@example.com:8443/oauth2/v1/callback?code=x#y": `https://example\.com:8443/oauth2/v1/callback\?code=`,
		"/auth?user=ann&state=x":                                     `/auth\?state=\d{12}`,
		"/signInWithEmailAndPassword/42":                             `/signInWithEmailAndPassword/\d\d`,
		"/users/marialind/doLoginAsMaria.php":                        `/users/[^aeiou]{9}/doLogin[A-Z][^aeiou]{6}\.php`,
		"/reset/123e4567-e89b-12d3-a456-426614174000/":               `/reset/\d{36}/`,
		"//example.com/users/ann@example.com":                        `//example\.com/users/\d{15}`,
		"data:text/plain,secret":                                     `data:`,
		"?next=secret":                                               `\?`,
	} {
		assert.Regexp(t, "^"+want+"$", newDisguise().address(address))
	}
}

func TestWhatPassesForWordsOrANameStillGoes(t *testing.T) {
	for _, secret := range strings.Fields("48213 correct-horse-battery-staple marialind MariaLind maria.lind") {
		assert.NotContains(t, newDisguise().path("/account/"+secret+"/edit"), secret[:5])
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{16, 32} {
		kept := 0
		for range 10_000 {
			token := make([]byte, size)
			for i := range token {
				token[i] = byte(random.Uint32())
			}
			padded := base64.StdEncoding.EncodeToString(token)
			if strings.Contains(newDisguise().setCookie(padded+"; Path=/"), padded[:12]) {
				kept++
			}
		}
		t.Logf("padded tokens of %d bytes: %d of 10,000 kept", size, kept)
		assert.LessOrEqual(t, kept, 5)
	}
	listed := hartest.Log(hartest.Entry(0, "example.com/", `"cookies":[{"name":"MFRGGZDFMZTQ","value":"==="}]`, hartest.Headers("")))
	assert.NotContains(t, redacted(t, listed), "MFRGG")
}

func TestAPathKeepsItsMeaning(t *testing.T) {
	paths := strings.Fields("/shop/log-out /doLogin.do /acme/idpresponse /tenant/sign_in /signin-acme /app/acmeRefresh /whoami /login2 /acme/loginFailed" +
		" /acme/endSession /acme/sessions/new /acmeToken")
	for _, pack := range known.Packs {
		for _, path := range slices.Concat(pack.Paths, slices.Collect(maps.Keys(pack.Addresses))) {
			assert.Equal(t, path, newDisguise().path(path))
		}
	}
	meaning := func(path string) []any {
		u := rfc6265.URL{Path: path}
		return []any{known.Address(u), known.Renews(u), known.TakesRefreshToken(u)}
	}
	m := newDisguise()
	for _, path := range paths {
		assert.Equal(t, meaning(path), meaning(m.path(path)), path)
	}
	assert.NotEqual(t, m.path("/Bakery"), m.path("/bakery"))
	assert.Equal(t, strings.ToLower(m.path("/Bakery")), m.path("/bakery"))
}

func TestBadInput(t *testing.T) {
	for _, file := range []string{"", "Cookie: a=1", `[{"name":"a"}]`, `{"cookies":[]}`} {
		_, err := HAR(io.Discard, strings.NewReader(file))
		require.ErrorIs(t, err, har.ErrNotHAR)
	}
	_, err := HAR(io.Discard, strings.NewReader(`{"log":{"entries":[{`))
	require.Error(t, err)
	_, err = HAR(io.Discard, strings.NewReader(hartest.Log(hartest.Sends(0, "example.com/", strings.Repeat("a", har.MostStringBytes+1)))))
	require.ErrorContains(t, err, "the limit")
}

func TestVersionsAndErrorsStay(t *testing.T) {
	for _, text := range strings.Fields("http/2.0 HTTP/1.1 h3 net::ERR_TOO_MANY_REDIRECTS net::ERR_FAILED NS_ERROR_DOM_BAD_URI xhr OPTIONS") {
		assert.Equal(t, text, newDisguise().words(text))
	}
}

func TestAHiddenSegmentStillSaysWhatItIsFor(t *testing.T) {
	assert.Regexp(t, `^/\d{8}-callback-\d{6}$`, newDisguise().path("/x7k2p9qz-callback-493817"))
}

func TestAnEmailAddressLeavesACookiesName(t *testing.T) {
	for name, want := range map[string]string{
		"Provider.4k2d.maria.lind%40example.com.accessToken": `\d+\.accessToken`,
		"__Host-session_authors@example.com.1":               `__Host-session_\d+\.1`,
		"wordpress_logged_in_4f9a27c1":                       `wordpress_logged_in_4f9a27c1`,
	} {
		m := newDisguise()
		assert.Regexp(t, "^"+want+"$", m.name(name))
		assert.Len(t, m.name(name), len(name))
	}
}
