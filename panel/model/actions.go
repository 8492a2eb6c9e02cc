package model

import (
	"fmt"
	"slices"
	"time"

	"cookieclash/internal/change"
	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// Remove is a bulk deletion of cookies that are on screen.
func (m *Model) Remove(cookies []rfc6265.Cookie) { m.remove(cookies, nil) }

func (m *Model) remove(cookies []rfc6265.Cookie, purge *change.Purge) {
	if err := m.CheckUnprotected(cookies); err != nil {
		m.Fail(fmt.Errorf("nothing was deleted: %w", err))
		m.rejudge()
		return
	}
	step := deleting(cookies)
	step.Purge = purge
	m.Apply(step, "Stored")
}

// RemoveNamed deletes a cookie that the user pointed at.
func (m *Model) RemoveNamed(cookies []rfc6265.Cookie) { m.Apply(deleting(cookies), "Stored") }

func deleting(cookies []rfc6265.Cookie) *change.Step {
	return &change.Step{Label: "delete " + describe.Names(cookies) + " on " + describe.Scopes(cookies), Edits: change.Deletions(cookies)}
}

// Apply makes a change and reports it. storedVerb names what happened to the cookies written.
func (m *Model) Apply(step *change.Step, storedVerb string) change.Report {
	step.Site, m.editor.Known = m.site, m.knownAddresses()
	report, err := m.editor.Apply(step)
	m.ownSteps[step.ID] = true
	m.conclude(&report, err, storedVerb)
	return report
}

// Undo reverses a step, and reports it.
func (m *Model) Undo(step change.Step) change.Report {
	m.noteUndo(step, m.now())
	m.editor.Known = m.knownAddresses()
	report, err := m.editor.Undo(step)
	m.conclude(&report, err, "Restored")
	return report
}

// knownAddresses are those whose scheme and port a cookie may be bound to.
func (m *Model) knownAddresses() []rfc6265.URL {
	// Only Chromium binds cookies.
	if m.rules != rfc6265.Chromium {
		return nil
	}
	known := []rfc6265.URL{m.page}
	for _, site := range m.sites {
		known = append(known, site.hosts...)
	}
	return known
}

func (m *Model) conclude(report *change.Report, err error, storedVerb string) {
	if err != nil {
		m.Fail(err)
	} else {
		m.notice = reportNotice(report, storedVerb)
		m.take(report.Sites, report.Cookies)
		// A twin that is bound to another origin has not come back: it never left.
		m.notice.deleted = slices.DeleteFunc(m.notice.deleted, func(c rfc6265.Cookie) bool { return m.Held(c.Key) != nil })
	}
	if n := report.Forgotten; n > 0 {
		oldest := words.Plural(n, "the oldest undo step was", "the "+words.Number(n)+" oldest undo steps were")
		m.notice.warnings = append(m.notice.warnings, "To make room, "+oldest+" dropped.")
	}
}

// LastStep finds what Undo would reverse: the newest step made on this site or in this panel.
func (m *Model) LastStep() (change.Step, bool) {
	for _, step := range slices.Backward(m.editor.Steps()) {
		if step.Site == m.site || m.ownSteps[step.ID] {
			return step, true
		}
	}
	return change.Step{}, false
}

// deletions says when the user deleted each cookie, as far back as undo reaches.
func (m *Model) deletions() map[rfc6265.Key]time.Time {
	deleted := map[rfc6265.Key]time.Time{}
	for _, step := range m.editor.Steps() {
		for _, edit := range step.Edits {
			if edit.After == nil {
				deleted[edit.Key()] = step.At
			}
		}
	}
	return deleted
}

// CanUndo reports whether a step is still among those that can be reversed.
func (m *Model) CanUndo(stepID string) bool {
	return slices.ContainsFunc(m.editor.Steps(), func(step change.Step) bool { return step.ID == stepID })
}

// Copy puts text on the clipboard. what names it in the notice, as in "the report".
func (m *Model) Copy(what, content string) {
	if err := m.browser.Copy(content); err != nil {
		m.Fail(fmt.Errorf("could not copy %s: %w", what, err))
	} else {
		m.Succeed("Copied " + what + ".")
	}
}
