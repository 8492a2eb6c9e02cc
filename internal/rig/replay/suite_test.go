package replay

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// onePage is a recording of a page that sets no cookie.
func onePage(want Want) *Recording {
	none := json.RawMessage("[]")
	return &Recording{Name: "shop", Cases: []*Case{{
		Name: "visit", Bodies: map[string]string{"body:0a": "<p>at /home/someone</p>", "body:0b": "unused"},
		Entries: []json.RawMessage{[]byte(`{"startedDateTime":"2026-01-31T09:30:00.000Z",
			"request":{"method":"GET","url":"https://app.example.com/page"},"response":{"status":200,"content":{"text":"body:0a"}}}`)},
		Checkpoints: []*Checkpoint{{Want: want, HAR: []int{0}, Pages: none, Browser: Browser{Page: "https://app.example.com/", Jar: none, Timings: none}}},
	}}}
}

func TestADifferenceFailsUntilTheTableIsWritten(t *testing.T) {
	s := &Suite{Recordings: []*Recording{onePage(Want{Login: Out})}, Table: filepath.Join(t.TempDir(), "grades"), Noun: "apps"}
	var out strings.Builder
	require.ErrorIs(t, s.Run(&out), ErrChanged)
	s.Update = true
	require.NoError(t, s.Run(&out))
	s.Update = false
	require.NoError(t, s.Run(&out))

	s.Recordings[0] = onePage(Want{Right: []string{"rejected"}})
	out.Reset()
	require.ErrorIs(t, s.Run(&out), ErrChanged)
	assert.Contains(t, out.String(), "lost    shop/visit through check: silent, was quiet\n")
	assert.Regexp(t, `\n1 cases of 1 apps: .* 1/1/1 silent.*\n$`, out.String())
}

func TestASealedRecordingShowsOnlyInTheTotals(t *testing.T) {
	s := &Suite{Recordings: []*Recording{onePage(Want{Login: In})}, Table: filepath.Join(t.TempDir(), "grades"), Update: true}
	s.Recordings[0].Sealed = true
	var out strings.Builder
	require.NoError(t, s.Run(&out))
	require.Error(t, s.Show(&out, "shop/visit"))
	written, err := os.ReadFile(s.Table)
	require.NoError(t, err)
	assert.NotRegexp(t, "shop|visit|page", out.String()+string(written))
	assert.Equal(t, []string{"1", "1", "1"}, parseTable(string(written))["sealed/no-tick"])

	s.Unseal = true
	require.NoError(t, s.Show(&out, "shop/visit"))
	assert.Contains(t, out.String(), "200 GET https://app.example.com/page")
}

func TestAFileKeepsTheBodiesInUseWithPathsDisguised(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, onePage(Want{}).Save(folder, "/home/someone", "/srv"))
	all, err := LoadAll(folder)
	require.NoError(t, err)
	c := all[0].Cases[0]
	assert.Len(t, c.Bodies, 1)
	assert.Contains(t, string(c.HAR(c.Checkpoints[0])), `at /srv`)
}
