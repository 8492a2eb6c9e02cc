//go:build differential

package differential

import (
	"encoding/json"
	"flag"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/rfc6265"
)

var (
	histories = flag.Int("histories", 1000, "how many histories to play in each browser")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first round")
)

// One wrong rule fails many histories, and shrinking each would take long.
const mostShrunk = 3

func TestChromium(t *testing.T) { testBrowser(t, rfc6265.Chromium, rfc6265.Firefox) }

func TestFirefox(t *testing.T) { testBrowser(t, rfc6265.Firefox, rfc6265.Chromium) }

func testBrowser(t *testing.T, rules, wrongRules rfc6265.Rules) {
	t.Parallel()
	browser, err := Launch(t.Context(), rules)
	require.NoError(t, err)
	player := NewPlayer(browser)
	defer player.Close()
	defer browser.Close()

	t.Run("rules", func(t *testing.T) { testKnownRules(t, player, rules) })
	t.Run("histories", func(t *testing.T) { testHistories(t, player, rules, wrongRules) })
}

func testKnownRules(t *testing.T, player *Player, rules rfc6265.Rules) {
	data, err := os.ReadFile("../../rfc6265/testdata/browser_rules.json")
	require.NoError(t, err)
	var cases []struct {
		Rule   string
		Steps  []Step
		Header map[string]string
	}
	require.NoError(t, json.Unmarshal(data, &cases))
	require.NotEmpty(t, cases)
	for _, c := range cases {
		received, err := player.Play(c.Steps)
		require.NoError(t, err, c.Rule)
		assert.Equal(t, c.Header[rules.String()], received[len(received)-1], c.Rule)
	}
}

func testHistories(t *testing.T, player *Player, rules, wrongRules rfc6265.Rules) {
	var right, wrong, rfc, baseline Score
	shrunk := 0
	for seed := *firstSeed; right.Histories < *histories; seed++ {
		steps := Generate(seed)
		received, err := player.Play(steps)
		require.NoError(t, err, "seed %d", seed)
		wrong.Add(Engine(wrongRules)(steps), received)
		rfc.Add(Engine(rfc6265.RFC6265)(steps), received)
		baseline.Add(Cookiejar(steps), received)

		predicted := Engine(rules)(steps)
		failed := right.Add(predicted, received)
		if at := firstDifference(predicted, received); at >= 0 {
			t.Errorf("seed %d disagrees from step %d on, in histories %v", seed, at, failed)
		}
		for _, history := range failed[:min(len(failed), mostShrunk-shrunk)] {
			shrunk++
			logShrunk(t, player, rules, Only(steps, history))
		}
	}
	t.Logf("%s sent %d cookies. Agreement:\n%v rules: %v\n%v rules: %v\nrfc6265 rules: %v\nnet/http/cookiejar: %v",
		player.browser.Version, right.Cookies, rules, &right, wrongRules, &wrong, &rfc, &baseline)
	assert.Less(t, wrong.AgreedHistories, wrong.Histories, "the comparison cannot tell the browsers apart")
}

func logShrunk(t *testing.T, player *Player, rules rfc6265.Rules, steps []Step) {
	disagreement, err := Shrink(steps, Engine(rules), player.Play)
	require.NoError(t, err)
	if disagreement == nil {
		t.Log("the history agrees when it is played alone")
		return
	}
	text, err := json.MarshalIndent(disagreement, "", "  ")
	require.NoError(t, err)
	t.Logf("shrunk to %s", text)
}
