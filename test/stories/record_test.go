package stories

import (
	"context"
	"errors"
	"flag"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/recorder"
	"cookieclash/internal/rig/replay"
	"cookieclash/internal/rig/story"
)

var record = flag.Bool("record", false, "write the recordings; -run Record/SET/ID picks some, and keeps the others")

func TestRecord(t *testing.T) {
	if !*record {
		t.Skip("needs -record")
	}
	sets, err := loadSets(".")
	require.NoError(t, err)
	for name, stories := range sets {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			recordSet(t, name, where(stories, func(s story.Story) bool { return hasAnswer(s.Right) }))
		})
	}
}

func recordSet(t *testing.T, name string, stories []story.Story) {
	r, err := loadRecording(".", name)
	require.NoError(t, err)
	r.Cases = where(r.Cases, func(c *replay.Case) bool {
		return slices.ContainsFunc(stories, func(s story.Story) bool { return s.ID == c.Name })
	})
	server := story.NewServer()
	defer server.Close()
	var browser story.Browser
	for _, s := range stories {
		t.Run(s.ID, func(t *testing.T) {
			if browser == nil {
				browser, err = story.LaunchChromium(context.Background(), "../..", server.Ports())
				require.NoError(t, err)
			}
			c, err := recordStory(t, story.Player{Browser: browser, Server: server}, s)
			if err != nil {
				// A browser that is stuck would fail every later play too.
				browser.Close()
				browser = nil
				t.Fatal(err)
			}
			r.Put(c)
		})
	}
	if browser != nil {
		browser.Close()
	}
	assert.NoError(t, r.Save(recordings))
}

// recordStory leaves the right answer out, so that changing it needs no new play.
func recordStory(t *testing.T, player story.Player, s story.Story) (c *replay.Case, err error) {
	browser, isChromium := player.Browser.(story.Chromium)
	require.True(t, isChromium)
	var r *recorder.Recorder
	player.BeforeSteps = func() {
		r, err = recorder.Start(t.Context(), browser, s.ID)
	}
	walkErr := player.Walk(s, story.Watched)
	if r == nil {
		return nil, errors.Join(err, walkErr)
	}
	if err = walkErr; err == nil {
		err = r.Rest()
	}
	if err == nil {
		_, err = r.Checkpoint("", replay.Want{})
	}
	return r.Case, errors.Join(err, r.Stop())
}
