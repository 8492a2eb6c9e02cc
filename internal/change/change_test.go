package change

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/rfc6265"
)

func setUp(shorthands ...string) (*cookietest.Browser, *Editor) {
	browser := cookietest.NewBrowser(shorthands...)
	return browser, &Editor{Browser: browser, Now: func() time.Time { return cookietest.Now }}
}

func deleting(shorthands ...string) *Step {
	return &Step{Edits: Deletions(cookietest.Cookies(shorthands...))}
}

func statuses(t *testing.T) func(Report, error) []Status {
	return func(report Report, err error) []Status {
		require.NoError(t, err)
		var all []Status
		for _, result := range report.Results {
			all = append(all, result.Status)
		}
		return all
	}
}

func undoLast(t *testing.T, editor *Editor) []Status {
	// Another window has only the storage to go by.
	other := &Editor{Browser: editor.Browser}
	require.NoError(t, other.LoadSteps())
	steps := other.Steps()
	require.Equal(t, steps, editor.Steps())
	require.NotEmpty(t, steps)
	return statuses(t)(editor.Undo(steps[len(steps)-1]))
}

func TestEachDeletionIsJudgedByTheJar(t *testing.T) {
	browser, editor := setUp("back=1 example.com", "ok=1 example.com", "changed=2 example.com", "refused=1 example.com")
	browser.OnWrite = func(c rfc6265.Cookie) error {
		if c.Name == "refused" {
			browser.Jar.Put(cookietest.Cookie("back=2 example.com"))
			return errors.New("no")
		}
		return nil
	}
	step := deleting("back=1 example.com", "ok=1 example.com", "changed=1 example.com", "gone=1 example.com", "refused=1 example.com")
	assert.Equal(t, []Status{Overtaken, Done, ChangedSince, AlreadyDone, Failed}, statuses(t)(editor.Apply(step)))

	assert.Equal(t, []Status{ChangedSince, Done}, undoLast(t, editor))
	assert.Equal(t, []string{"changed=2 example.com", "refused=1 example.com", "back=2 example.com", "ok=1 example.com"}, browser.Held())
	assert.Empty(t, browser.Session)
}

func TestNothingChangesWithoutAWayBack(t *testing.T) {
	browser, editor := setUp("a=1 example.com")
	browser.SessionFull = true
	_, err := editor.Apply(deleting("a=1 example.com"))
	require.ErrorContains(t, err, "nothing was changed")
	assert.Len(t, browser.Held(), 1)
}

func TestAPathThatWouldHitANeighbourIsNotWritten(t *testing.T) {
	for odd, neighbour := range map[string]string{"/a b": "/a%20b", "/a/../b": "/b", "/100% x": "/100%%20x"} {
		browser, editor := setUp("a=1 example.com"+odd, "a=2 example.com"+neighbour)
		assert.Equal(t, []Status{Failed}, statuses(t)(editor.Apply(deleting("a=1 example.com"+odd))), odd)
		assert.Len(t, browser.Held(), 2)
	}
}

func TestARefusedMoveKeepsTheOldCookie(t *testing.T) {
	browser, editor := setUp("a=1 example.com")
	browser.OnWrite = func(c rfc6265.Cookie) error {
		if !c.HostOnly {
			return errors.New("no")
		}
		return nil
	}
	move := deleting("a=1 example.com")
	move.IsMove, move.Edits = true, append(move.Edits, Edit{After: new(cookietest.Cookie("a=1 .example.com"))})
	assert.Equal(t, []Status{Failed, Failed}, statuses(t)(editor.Apply(move)))
	assert.Equal(t, []string{"a=1 example.com"}, browser.Held())
	assert.Empty(t, browser.Session)
}

func TestEvictionIsReportedAndUndone(t *testing.T) {
	browser, editor := setUp("old=1 example.com")
	browser.OnWrite = func(rfc6265.Cookie) error {
		browser.Jar.Delete(cookietest.Cookie("old=1 example.com").Key)
		browser.OnWrite = nil
		return nil
	}
	report, err := editor.Apply(&Step{Edits: []Edit{{After: new(cookietest.Cookie("new=1 example.com"))}}})
	require.NoError(t, err)
	assert.Equal(t, []string{"old=1 example.com"}, cookietest.Shorthands(report.Evicted))
	undoLast(t, editor)
	assert.Equal(t, []string{"old=1 example.com"}, browser.Held())
}

func TestUndoKeepsTheNewestStepsAndWhatWasRefused(t *testing.T) {
	browser, editor := setUp()
	for i := range UndoDepth + 2 {
		shorthand := fmt.Sprintf("c%d=1 example.com", i)
		browser.Jar.Put(cookietest.Cookie(shorthand))
		assert.Equal(t, []Status{Done}, statuses(t)(editor.Apply(deleting(shorthand))))
	}
	browser.OnWrite = func(rfc6265.Cookie) error { return errors.New("no") }
	assert.Equal(t, []Status{Failed}, undoLast(t, editor))
	browser.OnWrite = nil
	for range UndoDepth {
		assert.Equal(t, []Status{Done}, undoLast(t, editor))
	}
	held := browser.Held()
	assert.Equal(t, []string{"c2=1 example.com", "c21=1 example.com"}, held[len(held)-2:])
	assert.Empty(t, browser.Session)
}
