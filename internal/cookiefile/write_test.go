package cookiefile

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/rig/proptest"
	"cookieclash/rfc6265"
)

var anyCookie = rapid.Custom(func(t *rapid.T) rfc6265.Cookie {
	c := cookietest.Cookie("= " + rapid.SampledFrom([]string{"example.com", ".example.com/a b", "api.example.com/v1", "localhost", "[::1]"}).Draw(t, "scope"))
	c.Name = rapid.SampledFrom([]string{"id", "id", "", "#a", "이름"}).Draw(t, "name")
	c.Value = rapid.OneOf(rapid.StringMatching(`[a-z="' \t]{0,6}`), rapid.String()).Draw(t, "value")
	c.Secure, c.HTTPOnly = rapid.Bool().Draw(t, "secure"), rapid.Bool().Draw(t, "httpOnly")
	c.SameSite = rfc6265.SameSite(rapid.IntRange(0, 3).Draw(t, "sameSite"))
	if rapid.Bool().Draw(t, "lasting") {
		c.Expires = time.Unix(rapid.Int64Range(1, 4e9).Draw(t, "expires"), 0).UTC()
	}
	if rapid.IntRange(0, 4).Draw(t, "partitioned") == 4 {
		c.Partition = rfc6265.Partition{TopLevelSite: "https://top.test", CrossSiteAncestor: rapid.Bool().Draw(t, "ancestor")}
	}
	return c
})

func TestAFormatKeepsEverythingOrSaysWhatItLost(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		cookies := rapid.SliceOfN(anyCookie, 1, 3).Draw(t, "cookies")
		for _, format := range []Format{EditorJSON, Playwright, Netscape} {
			text, losses, err := Write(format, cookies, optionsAt(""))
			require.NoError(t, err)
			losses = slices.DeleteFunc(losses, func(loss string) bool { return strings.HasPrefix(loss, curlOrderRemark) })
			back := mustParse(t, text, "").Cookies
			assert.Equal(t, len(losses) == 0, assert.ObjectsAreEqual(cookies, back), "%s\n%s\n%v", format, text, losses)
			if format == EditorJSON {
				assert.Empty(t, losses)
			}
		}
	})
}

// curlServer gives the address of a host on it, and the curl options that lead there.
func curlServer(t *testing.T, host string) (address, options string) {
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip("needs curl")
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, r.Header.Get("Cookie")) }))
	t.Cleanup(server.Close)
	_, port, _ := strings.Cut(server.Listener.Addr().String(), ":")
	return "http://" + host + ":" + port, " --silent --show-error --noproxy '*' --resolve " + host + ":" + port + ":127.0.0.1"
}

func runShell(t *testing.T, command string) string {
	output, err := exec.Command("sh", "-c", command).CombinedOutput()
	require.NoError(t, err, "%s", output)
	return string(output)
}

func TestCurlReadsOurCookiesTxt(t *testing.T) {
	address, options := curlServer(t, "api.example.com")
	cookies := cookietest.Cookies("deep=1 .example.com/v1/items", "id=2 api.example.com/v1", "id=3 .example.com",
		"secure=4 .example.com", "expired=5 .example.com", "apex=6 example.com", "elsewhere=7 .example.com/v2")
	cookies[1].HTTPOnly, cookies[2].Expires = true, time.Now().Add(time.Hour)
	cookies[3].Secure, cookies[4].Expires = true, time.Now().Add(-time.Hour)
	sentByCurl := func(cookies []rfc6265.Cookie) (header, predicted string, losses []string) {
		text, losses, err := Write(Netscape, cookies, optionsAt(""))
		require.NoError(t, err)
		path := filepath.Join(t.TempDir(), "cookies.txt")
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		request := rfc6265.Request{URL: cookietest.URL(address + "/v1/items")}
		return runShell(t, "curl"+options+" --cookie "+shellQuote(path)+" "+address+"/v1/items"),
			rfc6265.NewJar(rfc6265.Chromium, cookies...).Header(request, time.Now()), losses
	}
	header, predicted, losses := sentByCurl(cookies)
	assert.Empty(t, losses)
	assert.Equal(t, "deep=1; id=2; id=3", predicted)
	assert.Equal(t, predicted, header)

	// Among equal paths curl puts the longer domain first, where a browser goes by age.
	header, predicted, losses = sentByCurl(cookietest.Cookies("id=wide .example.com", "id=own api.example.com"))
	assert.Equal(t, "id=wide; id=own", predicted)
	assert.Equal(t, "id=own; id=wide", header)
	assert.Equal(t, []string{curlOrderRemark + ": id on api.example.com."}, losses)
}

func TestCurlCommandSendsTheBrowsersHeaderAsText(t *testing.T) {
	address, options := curlServer(t, "api.example.com")
	cookies := cookietest.Cookies("id=it's$(false)`x`\\ .example.com", "id=@file api.example.com", "other=1 app.example.com")
	command, losses, err := Write(Curl, cookies, optionsAt(address+"/[1-2]"))
	require.NoError(t, err)
	assert.Equal(t, "id=it's$(false)`x`\\; id=@file", runShell(t, strings.TrimSpace(command)+options))
	require.Len(t, losses, 1)
	assert.Contains(t, losses[0], "other on app.example.com")

	_, _, err = Write(CookieHeader, cookies, optionsAt(""))
	assert.ErrorIs(t, err, ErrNeedsURL)
}
