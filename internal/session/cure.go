package session

import (
	"slices"
	"time"

	"cookieclash/internal/change"
	"cookieclash/internal/known"
	"cookieclash/internal/login"
	"cookieclash/internal/record"
	"cookieclash/internal/report"
	"cookieclash/rfc6265"
)

const (
	// cureLife is how long after a purge its outcome is shown.
	cureLife = 10 * time.Minute
	// oneTry is how long after the first request a failure still counts as part of the same try.
	oneTry = 5 * time.Second
)

// Cure is what the page's requests have shown since the last purge.
type Cure struct {
	report.Cure
	step change.Step
}

// Cure is nil unless the latest step is a recent purge. It is worked out from that step, so every window shows the same.
func (dg *Diagnosis) Cure() *Cure {
	step, found := dg.changes.LastStep()
	if !found || step.Purge == nil || step.Site != dg.page.site || dg.page.now().Sub(step.At) > cureLife {
		return nil
	}
	cure := &Cure{step: step}
	failed, err := rfc6265.ParseURL(step.Purge.Address)
	if err == nil {
		cure.Before = &report.Failed{Method: step.Purge.Method, URL: failed, Status: step.Purge.Status}
	}
	reading := dg.recording.Reading()
	for _, row := range dg.since(&step) {
		refusal := reading.RefusalOf(row)
		switch {
		case err == nil && row.URL == failed && isRetry(row, refusal, step.Purge.Method):
			cure.Next, cure.Refusal, cure.Same, step.Purge = row, refusal, true, &change.Purge{Method: row.Method, Spared: step.Purge.Spared}
		case !cure.Same && cure.learnsMoreFrom(row, refusal):
			cure.Next, cure.Refusal = row, refusal
		}
		// What fails after the request has worked is another matter, such as a logout.
		if cure.Same && cure.Proven() {
			break
		}
	}
	if next := cure.Next; cure.Refusal != nil && next.HeaderKnown {
		isLogin := func(sent rfc6265.Cookie) bool {
			isNamesake := func(edit change.Edit) bool { return edit.Before != nil && edit.Before.Name == sent.Name }
			return known.Cookie(&sent).IsNamedLogin() || slices.ContainsFunc(step.Edits, isNamesake)
		}
		isHeld := func(c rfc6265.Cookie) bool { return dg.page.Held(c.Key) != nil }
		cure.LoggedOut = !slices.ContainsFunc(next.Sent, isLogin) && !slices.ContainsFunc(step.Purge.Spared, isHeld)
	}
	if cure.Failed() {
		cure.Swap = slices.DeleteFunc(dg.settings.Unprotected(step.Purge.Spared), func(c rfc6265.Cookie) bool {
			return dg.page.Held(c.Key) == nil
		})
	}
	return cure
}

// isRetry reports whether a row is the request that failed. Where the method is unknown, a request that works there
// may be another one: a GET beside the POST that failed.
func isRetry(row *record.Entry, refusal *login.Refusal, method string) bool {
	return row.Method == method || method == "" && refusal != nil
}

// learnsMoreFrom reports whether a row says more of a purge than the best one so far.
func (c *Cure) learnsMoreFrom(row *record.Entry, refusal *login.Refusal) bool {
	switch {
	case c.Next == nil:
		return true
	case c.Refusal != nil:
		return row.SameRequest(c.Next)
	default:
		return refusal != nil && (c.Before != nil || row.Started.Sub(c.Next.Started) < oneTry)
	}
}

// since lists the answered requests to a purge's hosts that were sent without the cookies that it deleted.
func (dg *Diagnosis) since(step *change.Step) []*record.Entry {
	return slices.DeleteFunc(slices.Clone(dg.traffic.tabState().recent), func(row *record.Entry) bool {
		isUnanswered := row.Status == 0 && !row.IsTurnedAway()
		carriedDeleted := slices.ContainsFunc(step.Edits, func(edit change.Edit) bool {
			hasItsValue := func(c rfc6265.Cookie) bool { return c.Value == edit.Before.Value }
			return edit.Before != nil && row.Carried(edit.Before) && !slices.ContainsFunc(step.Purge.Spared, hasItsValue)
		})
		return row.Started.Before(step.At) || isUnanswered || !slices.Contains(step.Purge.Hosts, row.URL.Host) || carriedDeleted
	})
}

// Troubled reports whether a request of the page is failing, or a purge has not been shown to help. No tick may be green then.
func (dg *Diagnosis) Troubled() bool {
	cure := dg.Cure()
	isUncured := cure != nil && (cure.Failed() || cure.Before != nil && !cure.Proven())
	return isUncured || len(dg.traffic.failures()) > 0
}
