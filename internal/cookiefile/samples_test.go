package cookiefile

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/rig/shareddata"
	"cookieclash/rfc6265"
)

func optionsAt(address string) Options {
	o := Options{Rules: rfc6265.Chromium, Now: cookietest.Now}
	if address != "" {
		o.URL = cookietest.URL(address)
	}
	return o
}

func mustParse(t require.TestingT, text, address string) *File {
	file, err := parse([]byte(text), optionsAt(address))
	require.NoError(t, err, text)
	return file
}

func TestPublicSamples(t *testing.T) {
	sample := func(name string) *File { return mustParse(t, string(shareddata.Read(t, "files/"+name)), "") }

	curl := sample("curl-7.88.1-rewritten.txt")
	assert.Equal(t, Netscape, curl.Format)
	require.Len(t, curl.Cookies, 7)
	assert.Equal(t, []string{"super=plain .example.com/15", "__Host-SID=12346 www.example.com"}, cookietest.Shorthands(curl.Cookies[1:3]))
	assert.True(t, curl.Cookies[2].Secure && curl.Cookies[1].HTTPOnly)
	assert.Empty(t, curl.Warnings)

	editor := sample("editthiscookie-wikipedia.json")
	assert.Equal(t, EditorJSON, editor.Format)
	require.Len(t, editor.Cookies, 4)
	assert.Equal(t, time.UnixMicro(1511697600865942).UTC(), editor.Cookies[1].Expires)
	assert.Equal(t, rfc6265.SameSiteNone, editor.Cookies[1].SameSite)
	assert.Empty(t, editor.Warnings)

	state := sample("saucedemo-storageState.json")
	assert.Equal(t, Playwright, state.Format)
	assert.Equal(t, []string{"session-username=standard_user www.saucedemo.com"}, cookietest.Shorthands(state.Cookies))
	assert.Equal(t, []string{"Only cookies were read, not the local storage of 1 origin."}, state.Warnings)
}
