package casefiles

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/replay"
)

func TestAFileIsGradedByTheWholeOutput(t *testing.T) {
	lost := replay.Whole{Text: "Raise\n  maxAge.", Problems: []string{"lost/expired"}}
	for name, c := range map[string]struct {
		answer answer
		whole  replay.Whole
		grade  replay.Grade
	}{
		"the kind is enough":    {answer{Finding: "lost", Says: "Raise maxAge"}, lost, replay.Right},
		"another reason":        {answer{Finding: "lost", Reason: "logout"}, lost, replay.Silent},
		"words are missing":     {answer{Finding: "lost", Says: "Path"}, lost, replay.Vague},
		"words are forbidden":   {answer{Finding: "lost", Never: []string{"maxAge"}}, lost, replay.Wrong},
		"a healthy one's alarm": {answer{Healthy: true}, lost, replay.FalseAlarm},
		"a trail too many":      {answer{Healthy: true, NoTrail: true}, replay.Whole{HasTrail: true}, replay.Wrong},
		"nothing to say":        {answer{Healthy: true}, replay.Whole{}, replay.Quiet},
	} {
		assert.Equal(t, c.grade, c.answer.grade(replay.Headline{Whole: &c.whole}, replay.Silent), name)
	}
}

func TestAbsentDataIsNoError(t *testing.T) {
	r, err := Load(filepath.Join(t.TempDir(), "data"))
	require.NoError(t, err)
	assert.Contains(t, r.Absent, "needs the public test data")
}
