package model

import (
	"fmt"
	"slices"
	"time"

	"cookieclash/internal/change"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/experiment"
	"cookieclash/internal/report"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

const (
	// cureLife is how long after a purge its outcome is shown.
	cureLife = 10 * time.Minute
	// pageLoad is how long after the first request a failure still counts as part of the same try.
	pageLoad    = 5 * time.Second
	mostRecents = 300
)

// Cure is what the page's requests have shown since the last purge.
type Cure struct {
	report.Cure
	step change.Step
}

// Cure is nil unless the latest step is a recent purge. It is worked out from that step, so every window shows the same.
func (m *Model) Cure() *Cure {
	step, found := m.LastStep()
	if !found || step.Purge == nil || step.Site != m.site || m.now().Sub(step.At) > cureLife {
		return nil
	}
	cure := &Cure{step: step}
	failed, err := rfc6265.ParseURL(step.Purge.Address)
	if err == nil {
		cure.Before = &report.Failed{Method: step.Purge.Method, URL: failed, Status: step.Purge.Status}
	}
	for _, row := range m.since(&step) {
		switch {
		case err == nil && row.URL == failed && (row.Method == step.Purge.Method || step.Purge.Method == ""):
			cure.Next, cure.Same = row, true
		case cure.Same:
		case cure.Next == nil, cure.Next.Failure == nil && row.Failure != nil && (err == nil || row.At.Sub(cure.Next.At) < pageLoad),
			cure.Next.Failure != nil && row.SameRequest(cure.Next):
			cure.Next = row
		}
		// What fails after the request has worked is another matter, such as a logout.
		if cure.Same && cure.Next.Succeeded() {
			break
		}
	}
	if next := cure.Next; next != nil && next.Failure != nil && next.HeaderKnown {
		cure.LoggedOut = !slices.ContainsFunc(next.Failure.Sent, func(sent rfc6265.Cookie) bool {
			return diagnose.IsLogin(&sent) || slices.ContainsFunc(step.Edits, func(edit change.Edit) bool { return edit.Before != nil && edit.Before.Name == sent.Name })
		}) && !slices.ContainsFunc(step.Purge.Spared, func(c rfc6265.Cookie) bool { return m.Held(c.Key) != nil })
	}
	if cure.Failed() {
		cure.Swap = slices.DeleteFunc(m.Unprotected(step.Purge.Spared), func(c rfc6265.Cookie) bool { return m.Held(c.Key) == nil })
	}
	return cure
}

// since lists the answered requests to a purge's hosts that were sent without the cookies that it deleted.
func (m *Model) since(step *change.Step) []*traffic.Row {
	return slices.DeleteFunc(slices.Clone(m.recent), func(row *traffic.Row) bool {
		return row.At.Before(step.At) || row.Status == 0 && row.Failure == nil || !slices.Contains(step.Purge.Hosts, row.URL.Host) ||
			slices.ContainsFunc(step.Edits, func(edit change.Edit) bool {
				return edit.Before != nil && row.Carried(edit.Before) && !slices.ContainsFunc(step.Purge.Spared, func(c rfc6265.Cookie) bool { return c.Value == edit.Before.Value })
			})
	})
}

// Swap undoes a purge that did not help, and deletes the members that it spared.
func (m *Model) Swap(cure *Cure) {
	// A server may have given a spared cookie a new value since, so these are the jar's own copies.
	var others []rfc6265.Cookie
	for _, cookie := range cure.Swap {
		if held := m.Held(cookie.Key); held != nil {
			others = append(others, *held)
		}
	}
	undone := m.Undo(cure.step)
	if len(undone.Results) == 0 || slices.ContainsFunc(undone.Results, func(r change.Result) bool { return !r.Succeeded() }) {
		m.notice.warnings = append(m.notice.warnings, "The purge could not be undone whole, so nothing else was deleted.")
		return
	}
	restored, note := m.notice.successes, *cure.step.Purge
	note.Spared = nil
	m.remove(others, &note)
	m.notice.successes = append(restored, m.notice.successes...)
}

// Reload loads the page again. If that was redirected to a login page, it asks for the address that failed.
func (m *Model) Reload(cure *Cure) {
	address := ""
	for _, row := range m.recent {
		if r, safe := experiment.Recorded(row); safe && cure.Before != nil && row.Live.Type == "main_frame" && row.URL == cure.Before.URL && row.URL != m.page {
			address = r.Address
		}
	}
	if err := m.browser.Load(m.tab, address); err != nil {
		m.Fail(fmt.Errorf("the page could not be reloaded: %w", err))
	}
}
