//go:build differential

package differential

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/known"
	"cookieclash/internal/rig/webkit"
	"cookieclash/internal/whatif"
	"cookieclash/rfc6265"
)

var logins = flag.Int("logins", 60, "how many logins to play again in each browser")

func launchAs(t *testing.T, as whatif.Browser) (b *Browser) {
	var err error
	switch as {
	case whatif.Safari:
		gtk, err := webkit.Launch(t.Context())
		require.NoError(t, err)
		// Its driver cannot empty the jar, and no two routes share a cookie's name.
		b = &Browser{Version: gtk.Version, Close: gtk.Close, navigate: gtk.Navigate, clearCookies: func() error { return nil }}
	case whatif.Firefox:
		b, err = Launch(t.Context(), rfc6265.Firefox)
	default:
		b, err = Launch(t.Context(), rfc6265.Chromium)
	}
	require.NoError(t, err)
	t.Cleanup(b.Close)
	if as == whatif.NoThirdParty {
		require.NoError(t, b.blockThirdParty())
	}
	return b
}

// foresee asks the product about one login of a recording.
func foresee(t *testing.T, har string, as whatif.Browser, moves []string) *whatif.Result {
	_, summary, err := diagnose.File(strings.NewReader(har), cookiefile.Options{Rules: rfc6265.Chromium},
		func(string) *known.Stack { return nil })
	require.NoError(t, err)
	recording := whatif.NewRecording(rfc6265.Chromium, summary.Log)
	moved, err := recording.ParseMoves(moves)
	require.NoError(t, err)
	return recording.LoginOn("").Ask(whatif.Conditions{Browser: as, Moves: moved})
}

func (s *loginServer) movesOf(r *route) (moves []string) {
	for _, h := range r.hops {
		moves = append(moves, s.originOf(r.recorded, h.to)+"="+s.originOf(r.played, h.to))
	}
	return moves
}

// verdictOf is what really became of a login, or Unknown if it did not work when it was recorded.
func (r *route) verdictOf(lines map[string]string, recorded, played []heard) whatif.Verdict {
	verdict := whatif.Holds
	for _, h := range r.hops {
		if lines[h.name] == "" {
			continue
		}
		before, after := r.hopsCarrying(recorded, lines[h.name]), r.hopsCarrying(played, lines[h.name])
		if len(before) == 0 {
			return whatif.Unknown
		}
		if slices.ContainsFunc(before, func(hop int) bool { return !slices.Contains(after, hop) }) {
			verdict = whatif.Breaks
		}
	}
	return verdict
}

func TestWhatIf(t *testing.T) {
	server := startLoginServer()
	t.Cleanup(server.close)
	recorder := launchAs(t, whatif.Chromium)
	for i, as := range whatif.Browsers {
		t.Run(string(as), func(t *testing.T) {
			player, counts, agreed := recorder, map[whatif.Verdict]int{}, 0
			if as != whatif.Chromium {
				player = launchAs(t, as)
			}
			// Few logins break in Firefox, so a short batch goes on until one has.
			isEnough := func() bool {
				played := counts[whatif.Holds] + counts[whatif.Breaks]
				return played >= *logins && counts[whatif.Breaks] > 0 || played >= 5**logins
			}
			for seed := *firstSeed + uint64(i)*100_000; !isEnough(); seed++ {
				r := newRoute(seed, as == whatif.Chromium, as != whatif.Safari)
				recorded, err := server.play(recorder, r, r.recorded)
				require.NoError(t, err, "recording %v at %v", r.hops, r.recorded)
				played, err := server.play(player, r, r.played)
				require.NoError(t, err, "playing %v at %v", r.hops, r.played)
				for _, lines := range r.cookies {
					happened := r.verdictOf(lines, recorded, played)
					if counts[happened]++; happened == whatif.Unknown {
						continue
					}
					if result := foresee(t, harOf(recorded, lines), as, server.movesOf(r)); result.Verdict == happened {
						agreed++
					} else {
						t.Errorf("seed %d %s, not %s (%s): %v from %v to %v\n%s", seed, happened, result.Verdict, whyOf(result), r.hops,
							r.recorded, r.played, r.carriages(lines, recorded, played))
					}
				}
			}
			t.Logf("%s: %d of %d agree; %d hold and %d break", player.Version, agreed, counts[whatif.Holds]+counts[whatif.Breaks],
				counts[whatif.Holds], counts[whatif.Breaks])
			assert.NotZero(t, counts[whatif.Holds]*counts[whatif.Breaks], "one verdict for all would pass")
		})
	}
}

func whyOf(r *whatif.Result) string {
	if len(r.Findings) > 0 {
		return r.Findings[0].Gist
	}
	return r.Why
}

func (r *route) carriages(lines map[string]string, recorded, played []heard) (text string) {
	for _, line := range []string{lines["start"], lines["login"]} {
		if before := r.hopsCarrying(recorded, line); before != nil {
			text += fmt.Sprintln(line, before, r.hopsCarrying(played, line))
		}
	}
	return text
}
