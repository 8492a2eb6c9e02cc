package differential

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestScoreMindsOrderWithinAndBetweenHistories(t *testing.T) {
	var score Score
	wrong := score.Add(
		[]string{"h01a=1; h01b=1; h02a=1", "h02a=1; h03a=1", "h04a=1", "h05a=1"},
		[]string{"h01b=1; h01a=1; h02a=1", "h03a=1; h02a=1", "", "h05a=1"})
	assert.Equal(t, []int{1, 4}, wrong)
	assert.Equal(t, Score{Histories: HistoriesPerRound, AgreedHistories: HistoriesPerRound - 2, Requests: 4, AgreedRequests: 1, Cookies: 6}, score)
}
