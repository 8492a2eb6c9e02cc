package stories

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/story"
	"cookieclash/internal/rig/watcher"
)

// watchedWay is the play of a story that cookieclash watch follows too. It is empty for one that needs a click or tracing.
func watchedWay(s story.Story) story.Way {
	if s.TraceScripts || s.Right.Finding == "" && !s.Right.Healthy {
		return ""
	}
	return s.PlayedIn()[0]
}

// watchBeside has the command follow the next play, and gives the test of what it then said and saved.
func watchBeside(t *testing.T, player *story.Player, browser story.Debuggable, s story.Story) func(*testing.T) {
	var w *watcher.Watcher
	har, status := filepath.Join(t.TempDir(), "watch.har"), -1
	player.BeforeSteps = func() { w = watcher.Start(t, "--attach", browser.DebugAddress(), "--json", "--har", har) }
	player.AfterSteps = func() { status = w.Interrupt() }
	return func(t *testing.T) {
		require.NotEqual(t, -1, status, "the play did not reach its end")
		account, right := w.Account(), s.Right
		isProblem := func(f watcher.Finding) bool { return !f.Note }
		assert.Equal(t, map[bool]int{true: 1}[slices.ContainsFunc(account.Findings, isProblem)], status, &w.Err)
		saved, err := os.ReadFile(har)
		require.NoError(t, err)
		t.Run("har", func(t *testing.T) { judgeReplay(t, s, string(saved), nil) })
		if isMiss(t, plain, s.ID, "watch") {
			t.Skip(knownMiss)
		}
		if right.Healthy {
			assert.Equal(t, "clear", account.Answer, &w.Out)
			assert.NotRegexp(t, `(?m)^[a-z/-]+(: .*)? at \S+$`, w.Err.String(), "no problem may be announced on the way")
		}
		isRight := func(f watcher.Finding) bool {
			return f.Kind == right.Finding && (right.Reason == "" || f.Reason == right.Reason) && (!right.Problem || !f.Note)
		}
		if right.Finding != "" {
			assert.True(t, slices.ContainsFunc(account.Findings, isRight), "the answer is %s %s, but it is:\n%s", right.Finding, right.Reason, &w.Out)
		}
	}
}
