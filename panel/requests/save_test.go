package requests_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/known"
	"cookieclash/internal/rig/paneltest"
)

func TestSavedTrafficIsRedactedAndReplays(t *testing.T) {
	s := paneltest.Open(t)
	s.Request("https://api.example.com/login?code=hunter2", "session=hunter2-local; Path=/")
	s.Request("https://dev.example.com/login", "session=hunter2-dev; Domain=example.com; Path=/")
	s.Request("https://api.example.com/me").Request.Status = 401
	s.Refresh()
	s.Click("show-traffic")
	s.Click("save-traffic")
	s.See("Hosts, common words of paths")

	saved := s.Browser.Downloaded["cookie-traffic.redacted.har"]
	assert.NotContains(t, saved, "hunter2")
	file, summary, err := diagnose.File(strings.NewReader(saved), cookiefile.Options{}, func(string) *known.Stack { return nil })
	require.NoError(t, err)
	assert.Equal(t, s.App.Page.Rules(), file.Rules)
	require.NotEmpty(t, summary.Findings)
	found := summary.Findings[0]
	assert.Equal(t, diagnose.Duplicate, found.Kind)
	assert.NotNil(t, found.Failure)
	require.Len(t, found.Stale, 1)
	assert.Equal(t, "example.com", found.Stale[0].Domain)
}
