package main

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/hartest"
)

// A planter writes files in which each place that a site controls may hold a secret.
type planter struct {
	*rand.Rand
	secrets []string
}

func (p *planter) pick(from ...string) string { return from[p.IntN(len(from))] }

func (p *planter) plant(secret string) string {
	p.secrets = append(p.secrets, secret)
	return secret
}

func (p *planter) bytes(count int) []byte {
	drawn := make([]byte, count)
	for i := range drawn {
		drawn[i] = byte(p.Uint32())
	}
	return drawn
}

func (p *planter) token() string {
	return p.plant(p.pick(fmt.Sprintf("%x", p.bytes(12)), fmt.Sprintf("%x", p.bytes(50)), base64.RawURLEncoding.EncodeToString(p.bytes(18))))
}

func (p *planter) path(value string) string {
	words := p.plant(p.pick("correct-horse-battery", "marmalade"))
	return p.pick("/me", "/reset-password/"+p.token(), "/api/sessions/"+value, "/u/"+value, "/(S("+p.token()+"))/home",
		"/app;jsessionid="+p.token()+"/home", "/verify/"+words, "/u/"+p.plant("58213"))
}

func (p *planter) address(path string) string {
	return p.pick("", "me:"+p.token()+"@") + "api.example.com" + path + p.pick("", "?key="+p.token(), "#"+p.token())
}

func (p *planter) attributes() string {
	joined := p.pick(", ", ",") + "sessionid=" + p.pick(p.token(), p.plant("buttercup"), `"`+p.token()+`"`, `{"a": "`+p.token()+`"}`)
	return p.pick("", "; Path=/", "; Path=/", "; Path=/"+joined, "; Path=/app"+joined, "; Path=/t/"+p.token(), "; Path=/; Domain=example.com"+joined,
		"; SameSite=Lax"+joined, "; Path=/; "+p.token()) + p.pick("", "", "; Domain=example.com", "; Domain=other.test", "; SameSite=None")
}

func (p *planter) file() string {
	const header, jar = 0, 1
	kind, value := p.IntN(6), p.token()
	// A value that reads as a word is known only while a cookie holds it.
	if kind == jar {
		value = p.plant("sunflower")
	}
	name, path := p.pick("sessionid", "sessionid", "csrftoken", "::error::session", "session##[error]"), p.path(value)
	other := name + "=" + p.pick(value, p.token())
	if kind != jar && p.IntN(6) == 0 {
		name, value = p.plant(base64.RawStdEncoding.EncodeToString(p.bytes(16))), "="
		other = name + "=="
	}
	pair := name + "=" + value
	switch kind {
	case header:
		return "Set-Cookie: " + pair + p.attributes() + "\nSet-Cookie: " + other + p.attributes()
	case jar:
		return fmt.Sprintf("api.example.com\tFALSE\t%s\tFALSE\t0\t%s\t%s\n.example.com\tTRUE\t%[1]s\tFALSE\t0\t%[2]s\t%[3]s\n", path, name, value)
	}
	entry := func(second int, path, method, status, request, response string) string {
		written := hartest.Entry(second, p.address(path), request, response)
		return strings.NewReplacer(`"GET"`, `"`+method+`"`, `"status":200`, `"status":`+status).Replace(written)
	}
	sent := hartest.Headers("Cookie", p.pick(pair, pair+"; "+other, "theme=dark"))
	cors := `"headers":[{"name":"Origin","value":"https://app.example.com"},{"name":"Sec-Fetch-Mode","value":"cors"},{"name":"Sec-Fetch-Dest","value":"empty"}]`
	return hartest.Log(
		entry(0, p.pick("/login", path), "POST", "200", hartest.Headers("Referer", "https://"+p.address(path)),
			hartest.Headers("Set-Cookie", pair+p.attributes(), other+p.attributes())),
		p.pick(
			entry(1, path, "GET", "200", sent, hartest.Headers("Set-Cookie", other+p.attributes())),
			entry(1, "/logout", "GET", "200", sent, hartest.Headers("Set-Cookie", "sessionid=; Max-Age=0"+p.attributes())),
			entry(1, path, "GET", "302", sent, hartest.Headers("Location", "https://"+p.address("/login"+path))),
			entry(1, path, "GET", "0", cors, `"_error":"net::ERR_FAILED",`+hartest.Headers("Access-Control-Allow-Origin", "https://"+p.address(path)))),
		entry(2, path, "GET", p.pick("401", "401", "200"), sent, hartest.Headers("")))
}

// outputs gives all that the product says of a file. Markdown is also the panel's Copy report.
func outputs(t *testing.T, path string) map[string]string {
	all := map[string]string{}
	for _, args := range append(formatNames(), "text --server django", "json --as safari", "text --show-values") {
		var out strings.Builder
		if _, err := run(strings.Fields("check "+path+" --url https://api.example.com/ --format "+args), &out); err != nil {
			out.WriteString(quoted(err.Error(), nil))
		}
		all[args] = out.String()
	}
	brief, err := briefOfFile(&fileInput{Path: path, URL: "https://api.example.com/"}, &question{})
	require.NoError(t, err)
	all["mcp"], err = brief.JSON()
	require.NoError(t, err)
	var redacted strings.Builder
	if redactFile(path, &redacted) == nil {
		// Random digits stand in for a path, and may hold a short code by chance.
		all["redact"] = regexp.MustCompile(`\d{6,}`).ReplaceAllString(redacted.String(), "0")
	}
	return all
}

func TestNoPlantedSecretOrCommandLeaves(t *testing.T) {
	folder, stderr := t.TempDir(), os.Stderr
	warnings, err := os.Create(filepath.Join(folder, "warnings"))
	require.NoError(t, err)
	os.Stderr = warnings
	defer func() { os.Stderr = stderr; warnings.Close() }()
	const files = 200
	exposed, path, read := 0, filepath.Join(folder, "file"), 0
	for seed := range uint64(files) {
		p := &planter{Rand: rand.New(rand.NewPCG(seed, 6265))}
		file := p.file()
		require.NoError(t, os.WriteFile(path, []byte(file), 0o600))
		all := outputs(t, path)
		said, err := os.ReadFile(warnings.Name())
		require.NoError(t, err)
		all["warnings"], read = string(said[read:]), len(said)
		require.True(t, json.Valid([]byte(all["json"])) && json.Valid([]byte(all["mcp"])))
		for format, output := range all {
			if format == "github" {
				output = strings.NewReplacer("\n::error title=", "\n", "\n::notice title=", "\n").Replace(output)
			}
			require.NotRegexp(t, `(?m)^\s*::|##\[`, output, "%s of %s", format, file)
			// Markdown's escapes would split a secret.
			if leaked := p.leak(strings.ReplaceAll(output, `\`, "")); format != "text --show-values" {
				require.Empty(t, leaked, "%s of %s\n%s", format, file, output)
			} else if leaked != "" {
				exposed++
			}
		}
	}
	t.Logf("without the masker, %d of %d files would show a secret", exposed, files)
	assert.Greater(t, exposed, files/3, "the secrets must reach the masker")
}

// leak looks for either end of each secret, since a long one is shortened.
func (p *planter) leak(output string) string {
	for _, secret := range p.secrets {
		if end := min(len(secret), 9); strings.Contains(output, secret[:end]) || strings.Contains(output, secret[len(secret)-end:]) {
			return secret
		}
	}
	return ""
}

func TestErrorsAndFindQuoteNoSecret(t *testing.T) {
	const secret = "x7K2p9Qz4LmB"
	address := serveFind(t, func(w http.ResponseWriter, r *http.Request) {
		if _, err := r.Cookie("bad"); err == nil {
			http.Redirect(w, r, "/login/"+secret, http.StatusFound)
		}
	})
	for _, c := range [][2]string{
		{"curl " + address + "/u/" + secret + " -b 'bad=1; a=2'", "find -"},
		{"", "check https://me:" + secret + "@a.test/u/" + secret + "?k=" + secret},
		{"", "check sid=" + secret},
		{"", "check /u/" + secret + "/a.har"},
		{"", "watch a.test/u/" + secret},
		{"", "watch https://me:" + secret + "/x@a.test/"},
		{`[{"name":"` + secret + `","value":"=","domain":"a b"}]`, "check -"},
		{"a.test\tFALSE\t/\tFALSE\t" + secret + "\ta\tb\n", "check -"},
	} {
		r := runOn(t, c[0], c[1])
		assert.NotEqual(t, exitClean, r.code, c)
		assert.NotContains(t, r.stdout+r.stderr, secret, c)
	}
	missing := filepath.Join(t.TempDir(), secret)
	assert.Contains(t, runOn(t, "", "check "+missing).stderr, missing, "a file's own name stays")
	assert.NotRegexp(t, `^::`, runOn(t, "Cookie: ::error::a=1", "header - --url https://a.test/").stdout)
}
