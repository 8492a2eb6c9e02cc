package change

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"cookieclash/internal/webext"
	"cookieclash/rfc6265"
)

// UndoDepth is how many steps are kept for one cookie store.
const UndoDepth = 20

// Step is one user action.
type Step struct {
	// ID is the storage key. Each step has its own, so that two DevTools
	// windows cannot overwrite each other's.
	ID string
	// Label says what the step did, as in "Undo: delete id on example.com".
	Label string
	// Site is the site of the page on which the user acted.
	Site  string
	At    time.Time
	Edits []Edit
	// IsMove makes the deletions depend on the new cookies being stored.
	IsMove bool
	// For lists addresses that the new cookies are meant for, beside those that the editor knows. It is not stored.
	For []rfc6265.URL
	// Purge is set for the one click.
	Purge *Purge
	// text is the step as stored.
	text string
}

// Version 1 lacks the origins, and is otherwise the same.
const stepVersion = 2

type storedStep struct {
	Version int                 `json:"version"`
	Label   string              `json:"label"`
	Site    string              `json:"site"`
	IsMove  bool                `json:"isMove,omitempty"`
	At      int64               `json:"at"`
	Purge   *storedPurge        `json:"purge,omitempty"`
	Edits   [][2]*webext.Cookie `json:"edits"`
	// Origins has an item for each edit.
	Origins []*webext.Origin `json:"origins"`
}

// Steps lists what can be undone, oldest first. Other windows' steps are as of the last LoadSteps.
func (e *Editor) Steps() []Step { return e.steps }

// LoadSteps reads the steps of every window.
func (e *Editor) LoadSteps() error {
	stored, err := e.Browser.ReadSession()
	if err != nil {
		return fmt.Errorf("the undo steps could not be read: %w", err)
	}
	var steps []Step
	for id, text := range stored {
		if at := slices.IndexFunc(e.steps, func(known Step) bool { return known.ID == id && known.text == text }); at >= 0 {
			steps = append(steps, e.steps[at])
		} else if s := new(storedStep); json.Unmarshal([]byte(text), s) == nil && s.Version >= 1 && s.Version <= stepVersion {
			steps = append(steps, s.load(id, text))
		}
	}
	e.keep(steps)
	return nil
}

func (e *Editor) keep(steps []Step) {
	slices.SortFunc(steps, func(a, b Step) int { return cmp.Or(a.At.Compare(b.At), cmp.Compare(a.ID, b.ID)) })
	e.steps = steps
}

func (s *storedStep) load(id, text string) Step {
	step := Step{ID: id, Label: s.Label, Site: s.Site, IsMove: s.IsMove, At: time.UnixMilli(s.At), Purge: s.Purge.load(), text: text}
	for i, sides := range s.Edits {
		edit := Edit{Before: loadSide(sides[0]), After: loadSide(sides[1])}
		if i < len(s.Origins) {
			edit.origin = s.Origins[i]
		}
		if sides != [2]*webext.Cookie{} {
			step.Edits = append(step.Edits, edit)
		}
	}
	return step
}

// Undo reverses a step. It leaves alone any cookie that was set since.
func (e *Editor) Undo(step Step) (Report, error) {
	return e.UndoChecked(step, func([]rfc6265.Cookie) error { return nil })
}

// UndoChecked first gives check the cookies that it would delete or overwrite, if any. An error leaves the jar and the step as they are.
func (e *Editor) UndoChecked(step Step, check func(lost []rfc6265.Cookie) error) (Report, error) {
	reversed := make([]Edit, len(step.Edits))
	for i, edit := range step.Edits {
		reversed[i] = edit.reversed()
	}
	report, err := e.plan(reversed, &step)
	if lost := Lost(report.edits(pending)); len(lost) > 0 {
		err = check(lost)
	}
	if err == nil {
		err = e.execute(&report, step.IsMove)
	}
	if err != nil {
		return Report{}, err
	}
	if step.ID == "" {
		return report, nil
	}
	// What the browser refused is kept for another try, below the other steps so that it cannot block them.
	step.Edits, step.At, step.Purge = nil, time.UnixMilli(0), nil
	for _, edit := range report.edits(Failed) {
		step.Edits = append(step.Edits, edit.reversed())
	}
	// If the step stays, undoing it again finds nothing to do.
	report.Forgotten, _ = e.save(&step)
	return report, nil
}

func (e Edit) reversed() Edit { return Edit{Before: e.After, After: e.Before, origin: e.origin} }

// push saves a new step, and says how many older ones went to make room for it.
func (e *Editor) push(step *Step) (forgotten int, err error) {
	step.ID, step.At = newStepID(), e.Now().Truncate(time.Millisecond)
	return e.saveNew(step)
}

func newStepID() string { return strconv.FormatUint(rand.Uint64(), 36) }

func (e *Editor) saveNew(step *Step) (forgotten int, err error) {
	if last := len(e.steps) - 1; last >= 0 && !step.At.After(e.steps[last].At) {
		step.At = e.steps[last].At.Add(time.Millisecond)
	}
	if forgotten, err = e.save(step); err != nil {
		return forgotten, err
	}
	for _, old := range e.steps[:max(0, len(e.steps)-UndoDepth)] {
		// An old step that stays does no harm.
		_ = e.store(Step{ID: old.ID})
	}
	return forgotten, nil
}

func (e *Editor) save(step *Step) (forgotten int, err error) {
	if len(step.Edits) == 0 {
		return 0, e.store(Step{ID: step.ID})
	}
	stored := storedStep{
		Version: stepVersion, Label: step.Label, Site: step.Site, IsMove: step.IsMove, At: step.At.UnixMilli(), Purge: step.Purge.stored(),
	}
	for _, edit := range step.Edits {
		stored.Edits = append(stored.Edits, [2]*webext.Cookie{storeSide(edit.Before), storeSide(edit.After)})
		stored.Origins = append(stored.Origins, edit.origin)
	}
	text, err := json.Marshal(stored)
	if err != nil {
		return 0, err
	}
	return e.storeMakingRoom(stored.load(step.ID, string(text)))
}

// store removes a step that has no text.
func (e *Editor) store(step Step) error {
	if err := e.Browser.WriteSession(step.ID, step.text); err != nil {
		return err
	}
	steps := slices.DeleteFunc(slices.Clone(e.steps), func(known Step) bool { return known.ID == step.ID })
	if step.text != "" {
		steps = append(steps, step)
	}
	e.keep(steps)
	return nil
}

func storeSide(cookie *rfc6265.Cookie) *webext.Cookie {
	if cookie == nil {
		return nil
	}
	return new(webext.From(*cookie))
}

func loadSide(cookie *webext.Cookie) *rfc6265.Cookie {
	if cookie == nil {
		return nil
	}
	return new(cookie.Engine())
}
