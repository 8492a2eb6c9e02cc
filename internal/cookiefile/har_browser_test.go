package cookiefile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/rfc6265"
)

func TestHARIsReplayedUnderItsBrowsersRules(t *testing.T) {
	const chromium, firefox = rfc6265.Chromium, rfc6265.Firefox
	entries := `"entries":[` + harSets(0, "example.com/", "a=1", "b=1", "a=2") + "]"
	order := map[rfc6265.Rules]string{chromium: "b=1; a=2", firefox: "a=2; b=1"}
	for _, c := range []struct {
		log         string
		given, want rfc6265.Rules
	}{
		{`"creator":{"name":"Firefox","version":"153"},` + entries, chromium, firefox},
		{`"creator":{"name":"Playwright"},"browser":{"name":"firefox"},` + entries, chromium, firefox},
		{entries + `,"creator":{"name":"Firefox"}`, chromium, firefox},
		{`"creator":{"name":"WebInspector"},` + entries, firefox, chromium},
		{`"creator":{"name":"mitmproxy"},` + entries, firefox, firefox},
		{`"creator":"Firefox","browser":{"name":[]},` + entries, chromium, chromium},
	} {
		file, summary, err := Diagnose(strings.NewReader(`{"log":{`+c.log+"}}"), Options{Rules: c.given}, unknownServer)
		require.NoError(t, err, c.log)
		assert.Equal(t, c.want, file.Rules, c.log)
		assert.Equal(t, order[c.want], rfc6265.Header(summary.Cookies), c.log)
	}
}
