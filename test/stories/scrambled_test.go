package stories

import (
	"context"
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/story"
)

var seed = flag.Uint64("seed", recordedSeed, "chooses the names, paths and statuses of the scrambled stories")

const tick = headline + " .icon.ok"

// TestScrambled guards against rules that fit only the words and statuses of the stories.
func TestScrambled(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a browser")
	}
	t.Parallel()
	stories, err := story.Load(".")
	require.NoError(t, err)
	player := story.Player{Server: story.NewServer()}
	t.Cleanup(player.Server.Close)
	player.Browser, err = story.LaunchChromium(context.Background(), "../..", player.Server.Ports())
	require.NoError(t, err)
	t.Cleanup(player.Browser.Close)

	var explained, ticked, alarms share
	for i, written := range stories {
		s := written.Scrambled(*seed)
		if *brief && i%briefScrambled != 0 || s.Right.Finding == "" && !s.Right.Healthy {
			continue
		}
		t.Run(s.ID, func(t *testing.T) {
			if isMiss(t, scrambled, s.ID, "panel") {
				if s.Right.Healthy {
					alarms.add(true)
				} else {
					explained.add(false)
				}
				t.Skip(knownMiss)
			}
			panel, err := player.Play(s, s.PlayedIn()[0])
			require.NoError(t, err)
			j := &judge{T: t, player: player, panel: panel, picture: "scrambled-" + s.ID}
			defer j.explainFailure()
			require.True(t, j.await(hasSeenTraffic), "the panel must have seen the story's traffic")
			j.must(panel.CatchUp())
			if s.Right.Healthy {
				alarms.add(!assert.False(t, j.has(problem), "a healthy story has no problem"))
				return
			}
			explained.add(assert.True(t, j.await(selectorOf(s.Right)), "the panel must show %s", selectorOf(s.Right)))
			j.photograph("")
			if len(story.Denied(player.Server.Requests())) > 0 {
				ticked.add(!assert.False(t, j.has(tick), "a login that was refused has no tick"))
			}
		})
	}
	fmt.Printf("Scrambled with seed %d: broken explained %s, refused with a tick %s, healthy with a false alarm %s\n",
		*seed, explained, ticked, alarms)
}
