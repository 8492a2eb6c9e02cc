package cookiefile

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/rfc6265"
)

// releasedCookies are what the samples were written from, in header order.
func releasedCookies() []rfc6265.Cookie {
	cookies := cookietest.Cookies("access=own api.example.com/v1", "access=wide .example.com", "note= api.example.com", "embed=1 api.example.com", "dev=1 localhost")
	cookies[0].Secure, cookies[0].HTTPOnly, cookies[0].SameSite = true, true, rfc6265.SameSiteStrict
	cookies[1].SameSite, cookies[1].Expires = rfc6265.SameSiteLax, time.Unix(4_000_000_000, 0).UTC()
	cookies[2].Value = `"it's 한=1"`
	cookies[3].Secure, cookies[3].SameSite = true, rfc6265.SameSiteNone
	cookies[3].Partition = rfc6265.Partition{TopLevelSite: "https://example.com"}
	return cookies
}

// readReleased opens an export as release 05e6c21 wrote it. People keep such files, so never write these again.
func readReleased(t *testing.T, name string) (*File, error) {
	t.Helper()
	sample, err := os.Open(filepath.Join("testdata", "05e6c21", "example.com-"+name))
	require.NoError(t, err)
	defer sample.Close()
	return Read(sample, optionsAt("https://api.example.com/v1"), nil)
}

func TestReleasedExportsOpenWhole(t *testing.T) {
	// Each format but the first has things that it cannot hold.
	playwright := releasedCookies()
	playwright[2].SameSite, playwright[4].SameSite = rfc6265.SameSiteLax, rfc6265.SameSiteLax
	netscape := slices.Delete(releasedCookies(), 3, 4)
	netscape[0].SameSite, netscape[1].SameSite = rfc6265.SameSiteUnspecified, rfc6265.SameSiteUnspecified
	header := releasedCookies()[:4]
	for i, c := range header {
		header[i] = rfc6265.Cookie{Key: rfc6265.Key{Name: c.Name, Domain: "api.example.com", HostOnly: true, Path: "/"}, Value: c.Value}
	}
	for name, want := range map[string]File{
		"cookies.json":       {Format: EditorJSON, Cookies: releasedCookies()},
		"storage-state.json": {Format: Playwright, Cookies: playwright},
		"cookies.txt":        {Format: Netscape, Cookies: netscape},
		"headers.txt":        {Format: CookieHeader, Cookies: header},
		"curl.sh":            {Format: Curl, Cookies: header},
	} {
		t.Run(name, func(t *testing.T) {
			file, err := readReleased(t, name)
			require.NoError(t, err)
			assert.Equal(t, want.Format, file.Format)
			assert.Equal(t, want.Cookies, file.Cookies)
			assert.Empty(t, file.Warnings)
		})
	}
}
