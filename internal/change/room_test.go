package change

import (
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/words"
)

func adding(name string, size int) *Step {
	return &Step{Label: name, Edits: []Edit{{After: new(cookietest.Cookie(name + "=" + strings.Repeat("x", size) + " example.com"))}}}
}

func forgottenBy(t *testing.T, editor *Editor, step *Step) int {
	report, err := editor.Apply(step)
	require.NoError(t, err)
	return report.Forgotten
}

func labels(editor *Editor) []string {
	return words.Distinct(editor.Steps(), func(step Step) string { return step.Label })
}

func TestTheOldestStepsMakeRoomWhicheverWindowMadeThem(t *testing.T) {
	browser, editor := setUp()
	browser.SessionQuota = 4000
	for _, name := range []string{"a", "b", "c"} {
		assert.Zero(t, forgottenBy(t, editor, adding(name, 1000)))
	}
	other := &Editor{Browser: browser, Now: func() time.Time { return cookietest.Now.Add(time.Second) }}
	assert.Equal(t, 2, forgottenBy(t, other, adding("d", 2000)))
	assert.Equal(t, []string{"c", "d"}, labels(other))
	assert.Equal(t, []Status{Done}, undoLast(t, other))
	assert.Len(t, browser.Held(), 3)
}

func TestAStepThatCannotFitCostsNoOther(t *testing.T) {
	browser, editor := setUp()
	browser.SessionQuota = 4000
	forgottenBy(t, editor, adding("a", 1000))
	forgottenBy(t, editor, adding("b", 1000))
	before := maps.Clone(browser.Session)
	report, err := editor.Apply(adding("huge", 4000))
	require.ErrorContains(t, err, "nothing was changed")
	assert.Zero(t, report.Forgotten)
	assert.Equal(t, before, browser.Session)
	assert.Equal(t, []string{"a", "b"}, labels(editor))
	assert.Len(t, browser.Held(), 2)
}

func TestStepsLeaveRoomForTheJournal(t *testing.T) {
	_, editor := setUp()
	assert.Zero(t, forgottenBy(t, editor, adding("a", undoRoom/2)))
	assert.Zero(t, forgottenBy(t, editor, adding("b", 1)))
	assert.Equal(t, 1, forgottenBy(t, editor, adding("c", undoRoom/2)))
	assert.Equal(t, 2, forgottenBy(t, editor, adding("d", undoRoom)))
	assert.Equal(t, []string{"d"}, labels(editor))
}
