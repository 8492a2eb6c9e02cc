package stories

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/replay"
	"cookieclash/internal/rig/story"
)

func TestAReplayIsHeldToTheWholeAnswer(t *testing.T) {
	whole := &replay.Whole{Text: "Ask CloudFront."}
	note, ticked := replay.Headline{Text: "sid was lost.", Kind: "lost", Whole: whole}, replay.Headline{IsTick: true, Whole: whole}
	for name, c := range map[string]struct {
		right    story.Right
		headline replay.Headline
		grade    replay.Grade
	}{
		"all is said":          {story.Right{Finding: "lost", Cookie: "sid", Says: "CloudFront"}, note, replay.Right},
		"another cookie":       {story.Right{Finding: "lost", Cookie: "id"}, note, replay.Vague},
		"no name is asked for": {story.Right{Finding: "lost", Headline: true}, note, replay.Right},
		"only a note":          {story.Right{Finding: "lost", Cookie: "sid", Problem: true}, note, replay.Vague},
		"words are missing":    {story.Right{Says: "Referer"}, note, replay.Vague},
		"words are forbidden":  {story.Right{Finding: "lost", Cookie: "sid", Never: "CloudFront"}, note, replay.Wrong},
		"a forbidden tick":     {story.Right{NoTick: true}, ticked, replay.FalseTick},
		"a healthy tick":       {story.Right{Healthy: true}, ticked, replay.Quiet},
	} {
		want := wantOf(story.Story{Right: c.right})
		assert.Equal(t, c.grade, want.Amend(c.headline, want.Grade(c.headline)), name)
	}
}
