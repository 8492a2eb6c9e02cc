package change

import (
	"slices"
	"strings"
)

// undoRoom bounds the bytes of one cookie store's steps, though the newest is kept whatever
// its size. Session storage holds 10 MB, and the recorder's journal needs the rest.
const undoRoom = 6 << 20

// storeMakingRoom drops the oldest steps until this one fits, and counts them.
// If it never fits they are put back, since nothing will be changed.
func (e *Editor) storeMakingRoom(step Step) (forgotten int, err error) {
	var dropped []Step
	dropOldest := func() bool {
		at := slices.IndexFunc(e.steps, func(other Step) bool { return other.ID != step.ID })
		if at < 0 {
			return false
		}
		oldest := e.steps[at]
		if e.store(Step{ID: oldest.ID}) != nil {
			return false
		}
		dropped = append(dropped, oldest)
		return true
	}
	for e.bytesWith(&step) > undoRoom {
		if !dropOldest() {
			break
		}
	}
	err = e.store(step)
	// Another window's steps may be the oldest, and not yet known here.
	for isFull(err) && e.LoadSteps() == nil && dropOldest() {
		err = e.store(step)
	}
	if err == nil {
		return len(dropped), nil
	}
	for _, old := range slices.Backward(dropped) {
		if e.store(old) != nil {
			forgotten++
		}
	}
	return forgotten, err
}

func (e *Editor) bytesWith(step *Step) int {
	total := len(step.text)
	for i := range e.steps {
		if e.steps[i].ID != step.ID {
			total += len(e.steps[i].text)
		}
	}
	return total
}

// isFull goes by the one word that Chromium's and Firefox's messages share.
func isFull(err error) bool {
	return err != nil && strings.Contains(strings.ToLower(err.Error()), "quota")
}
