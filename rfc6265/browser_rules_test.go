package rfc6265

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each case gives the header of its last request. `make test-differential` holds
// the real browsers to the same table, so add each shrunk disagreement to it.
func TestBrowserRules(t *testing.T) {
	data, err := os.ReadFile("testdata/browser_rules.json")
	require.NoError(t, err)
	var cases []struct {
		Rule  string
		Steps []struct {
			URL, Initiator, Method, Date string
			Script                       bool
			Frames, SetCookie            []string
		}
		Header map[string]string
	}
	require.NoError(t, json.Unmarshal(data, &cases))
	require.NotEmpty(t, cases)
	for _, c := range cases {
		for _, rules := range []Rules{Chromium, Firefox} {
			jar, header := NewJar(rules), ""
			for _, step := range c.Steps {
				from := Response{Request: visit(step.URL, step.Frames...)}
				from.Method = step.Method
				from.Date, _ = ParseDate(step.Date)
				if step.Initiator != "" {
					from.Initiator = visit(step.Initiator).URL
				}
				header = jar.Header(from.Request, noon)
				from.Script = step.Script
				for _, line := range step.SetCookie {
					jar.Store(line, from, noon)
				}
			}
			assert.Equal(t, c.Header[rules.String()], header, "%s: %s", rules, c.Rule)
		}
	}
}
