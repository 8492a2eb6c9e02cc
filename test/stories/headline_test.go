package stories

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/story"
)

const headline = "[data-answer]"

func headlineAbout(kind string) string { return fmt.Sprintf("%s[data-about=%q]", headline, kind) }

func (j *judge) judgeHeadline(right story.Right) {
	text, err := j.panel.TextOf(headline)
	j.must(err)
	assert.True(j, j.has(headlineAbout(right.Finding)), "the headline must be about %s: %s", right.Finding, text)
	if needsName(right) {
		isNamed := slices.ContainsFunc(j.atFault, func(name string) bool { return story.Mentions(text, name) })
		assert.True(j, isNamed, "the headline must name one of %v: %s", j.atFault, text)
	}
}

func TestEveryStoryTellsWhichCookieToName(t *testing.T) {
	stories, err := story.Load(".")
	require.NoError(t, err)
	for _, s := range stories {
		if needsName(s.Right) {
			assert.NotEmpty(t, s.CookiesAtFault(), "%s needs right.cookie", s.ID)
		}
	}
}
