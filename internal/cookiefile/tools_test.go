package cookiefile

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/record"
	"cookieclash/internal/rig/hartest"
	"cookieclash/rfc6265"
)

func readText(text string) (*File, error) {
	return Read(strings.NewReader(text), Options{}, func(rfc6265.Rules, *record.Entry) {})
}

func TestWhatOtherToolsWrite(t *testing.T) {
	add := func(arguments string) string {
		return "$session.Cookies.Add((New-Object System.Net.Cookie(" + arguments + ")))\n"
	}
	for text, want := range map[string]string{
		add("\"a\", \"`\"x`$``$([char]233)\", \"/\", \".example.com\"") + add(`"b", "1", "/", "a.test"`) + add(`"b", "2", "/", "a.test"`): "a=\"x$`é; b=2",
		"const fetch = require('node-fetch');\nconst r = await fetch(\"https://a.test/\", {\"headers\": {\"cookie\": \"a=1\"}});":         "a=1",
		"wget -qO - --timeout 5 --header 'Cookie: a=1' \\\n --header=Accept:x https://a.test/?q=1":                                        "a=1",
		"Name\tWert\tDomain\tPfad\tAblauf\tGröße\tHttpOnly\tSecure\tSameSite\na\t1\ta.test\t/\tセッション\t2\t✓\t\tLax":                        "a=1",
		`{"storeType":null,"cookies":[{"key":"new","domain":"a.test","creation":"2026-02-01T00:00:00Z","expires":"Infinity"},
			{"key":"old","value":"1","domain":"a.test","creation":"2026-01-01T00:00:00Z"}]}`: "old=1; new=",
	} {
		file, err := readText(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, rfc6265.Header(file.Cookies))
		assert.Empty(t, file.Warnings)
	}
}

func TestToughCookiesMaxAgeCountsFromCreation(t *testing.T) {
	file, err := readText(`[{"key":"a","value":"1","domain":"a.test","hostOnly":false,"maxAge":60,"creation":"2026-01-01T00:00:00Z"}]`)
	require.NoError(t, err)
	assert.Equal(t, time.Date(2026, 1, 1, 0, 1, 0, 0, time.UTC), file.Cookies[0].Expires)
	assert.False(t, file.Cookies[0].HostOnly)
}

func TestAHARInATicket(t *testing.T) {
	fenced := "```json\r\n" + hartest.Log(hartest.Sends(0, "example.com/", "a="+strings.Repeat("1", 40_000))) + "\r\n```\r\n"
	file, err := readText("# Login fails\n\nHere it is:\n\n" + fenced + "Thanks!")
	require.NoError(t, err)
	assert.Equal(t, HAR, file.Format)
	_, err = readText(fenced + "And:\n" + fenced)
	assert.ErrorContains(t, err, "more than one HAR")
}

func TestDamagedCommandsSayWhy(t *testing.T) {
	for text, want := range map[string]string{
		`$session.Cookies.Add((New-Object System.Net.Cookie("a", "SECRET`: "line 1: this line is cut off",
		`Invoke-WebRequest -Uri "https://a.test/"`:                        "adds no cookies",
		`wget --load-cookies jar.txt https://a.test/`:                     "this wget command takes its cookies from a file",
		`wget https://a.test/`:                                            "sends no cookies",
	} {
		_, err := readText(text)
		require.ErrorContains(t, err, want)
		assert.NotContains(t, err.Error(), "SECRET")
	}
}
