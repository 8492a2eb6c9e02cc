package stories

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/story"
)

var all = flag.Bool("all", false, "also judge the plays that are listed as unjudged, or as misses in the table of grades")

var brief = flag.Bool("brief", false, "play a sample of the stories, each in one way")

// A brief run plays one story in so many. The replays hold the answers of all.
const briefStories, briefScrambled = 6, 16

// sampleOf gives each browser other stories, and takes their ways in turn. Chromium also plays all that are about harm,
// since no replay clicks.
func sampleOf(s story.Story, place int, browser string) []story.Way {
	ways := s.PlayedIn()
	isItsTurn := place%briefStories == map[string]int{chromium: 0, firefox: briefStories / 2}[browser]
	if isItsTurn || browser == chromium && s.Right.Unharmed {
		return ways[place/briefStories%len(ways):][:1]
	}
	return nil
}

type launcher func(ctx context.Context, root string, ports story.Ports) (story.Browser, error)

func TestChromium(t *testing.T) {
	playAll(t, chromium, func(ctx context.Context, root string, ports story.Ports) (story.Browser, error) {
		return story.LaunchChromium(ctx, root, ports)
	})
}

func TestFirefox(t *testing.T) { playAll(t, firefox, story.LaunchFirefox) }

// playAll shares one browser among the plays, since a launch takes longer than a play.
func playAll(t *testing.T, browser string, launch launcher) {
	if testing.Short() {
		t.Skip("needs a browser")
	}
	t.Parallel()
	stories, err := story.Load(".")
	require.NoError(t, err)
	player := story.Player{Server: story.NewServer()}
	t.Cleanup(player.Server.Close)
	closeBrowser := func() {
		if player.Browser != nil {
			player.Browser.Close()
			player.Browser = nil
		}
	}
	t.Cleanup(closeBrowser)

	counted := figures{}
	t.Cleanup(func() { fmt.Printf("Stories in %s:\n%s", browser, counted) })

	play := func(t *testing.T, s story.Story, way story.Way) {
		if why := whyUnjudged(s.ID, way, browser); why != "" && !*all {
			t.Skip(why)
		}
		j := &judge{T: t, atFault: s.CookiesAtFault(), picture: browser + "-" + s.ID + "-" + string(way)}
		j.isMiss = isMiss(t, plain, s.ID, "panel")
		var replay, watch func(*testing.T)
		defer func() {
			counted.add(s.Right, way, result{answered: j.answered, passed: !t.Failed()})
			// Last, so that a replay's failure is not counted as the panel's.
			if replay != nil {
				t.Run("replay", replay)
			}
			if watch != nil {
				t.Run("watch", watch)
			}
		}()
		if player.Browser == nil {
			player.Browser, err = launch(context.Background(), "../..", player.Server.Ports())
			require.NoError(t, err)
		}
		player := player
		if browser, isDebuggable := player.Browser.(story.Debuggable); isDebuggable && way == watchedWay(s) {
			watch = watchBeside(t, &player, browser, s)
		}
		panel, err := player.Play(s, way)
		if err != nil {
			// A browser that is stuck would fail every later play too.
			closeBrowser()
			t.Fatalf("%v\nthe server answered:\n%s", err, lines(player.Server.Requests()))
		}
		j.player, j.panel = player, panel
		defer j.explainFailure()
		// Before the judge's clicks add requests of their own.
		if exporter, exports := player.Browser.(story.Exporter); exports && way == story.Open {
			har, err := exporter.HAR()
			require.NoError(t, err)
			answered := player.Server.Requests()
			replay = func(t *testing.T) { judgeReplay(t, s, har, answered) }
		}
		j.judge(s.Right, way)
	}
	for place, s := range stories {
		ways := s.PlayedIn()
		if *brief {
			ways = sampleOf(s, place, browser)
		}
		t.Run(s.ID, func(t *testing.T) {
			for _, way := range ways {
				t.Run(string(way), func(t *testing.T) { play(t, s, way) })
			}
		})
	}
}

// photograph saves the panel when PICTURES names a folder, for a person to look at.
func (j *judge) photograph(suffix string) {
	if folder := os.Getenv("PICTURES"); folder != "" {
		picture, err := j.player.Browser.Screenshot()
		j.must(err)
		j.must(os.MkdirAll(folder, 0o755))
		j.must(os.WriteFile(filepath.Join(folder, j.picture+suffix+".png"), picture, 0o644))
	}
}

func (j *judge) explainFailure() {
	if j.Failed() {
		text, err := j.panel.Text()
		if err != nil {
			text = err.Error()
		}
		if j.shown != "" && j.shown != text {
			j.Logf("before any click, the panel showed:\n%.3000s", j.shown)
		}
		j.Logf("the panel showed:\n%.3000s\nthe server answered:\n%s", text, lines(j.player.Server.Requests()))
	}
}

func lines(requests []story.Request) (text string) {
	for _, r := range requests {
		text += r.String() + "\n"
	}
	return text
}
