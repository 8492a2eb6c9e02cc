package session

import (
	"slices"
	"time"

	"cookieclash/internal/change"
	"cookieclash/internal/record"
)

// stepReach is how long after a step began the browser may still report one of its writes.
const stepReach = 10 * time.Second

// ByUser reports whether a change was made in Cookie Clash, as far back as undo reaches.
func (ch *Changes) ByUser(event *record.Event) bool {
	accounts := func(step change.Step) bool {
		// A step's time may be a little ahead of the clock, to keep the steps in order.
		if age := event.At.Sub(step.At); age < -change.UndoDepth*time.Millisecond || age > stepReach {
			return false
		}
		return slices.ContainsFunc(step.Edits, func(edit change.Edit) bool {
			if edit.After == nil {
				return event.What == record.Deleted && edit.Key() == event.Cookie.Key && edit.Before.Value == event.Cookie.Value
			}
			return !event.What.Ends() && edit.Key() == event.Cookie.Key && edit.After.Value == event.Cookie.Value
		})
	}
	return slices.ContainsFunc(ch.editor.Steps(), accounts) || slices.ContainsFunc(ch.undone, accounts)
}

// noteUndo remembers a step and its reversal, since the editor forgets both.
func (ch *Changes) noteUndo(step change.Step, at time.Time) {
	reversal := change.Step{At: at}
	for _, edit := range step.Edits {
		reversal.Edits = append(reversal.Edits, change.Edit{Before: edit.After, After: edit.Before})
	}
	ch.noteWritten(step, reversal)
}

// noteWritten remembers changes that are no undo step.
func (ch *Changes) noteWritten(steps ...change.Step) {
	ch.undone = append(ch.undone, steps...)
	ch.undone = slices.Delete(ch.undone, 0, max(0, len(ch.undone)-2*change.UndoDepth))
}
