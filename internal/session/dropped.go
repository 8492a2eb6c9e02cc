package session

import (
	"time"

	"cookieclash/internal/journal"
)

// subject is whose records something is: a site's, or those of a tab that is only inspected.
type subject struct {
	site string
	tab  int
}

// noteDropped takes in the journal's note of evidence that it had no room for.
func (rec *Recording) noteDropped(entry *journal.Entry) {
	subjects := []subject{{tab: entry.Tab}}
	if len(entry.Sites) > 0 {
		subjects = nil
	}
	for _, site := range entry.Sites {
		subjects = append(subjects, subject{site: site})
	}
	for _, s := range subjects {
		if at := entry.Dropped.At.Time(); at.After(rec.dropped[s]) {
			rec.dropped[s] = at
		}
	}
}

// lacksEvidence reports whether records that concern the page were dropped, and no login has been seen whole since.
func (tr *Traffic) lacksEvidence() bool {
	var loggedIn time.Time
	if a := tr.outcome().Attempt; a != nil {
		loggedIn = a.Post.Started
	}
	isMissed := func(dropped time.Time) bool { return dropped.After(loggedIn) }
	for site := range tr.failures() {
		if isMissed(tr.recording.dropped[subject{site: site}]) || isMissed(tr.recording.history.Log.Dropped(site)) {
			return true
		}
	}
	return isMissed(tr.recording.dropped[subject{site: tr.page.site}]) ||
		isMissed(tr.recording.dropped[subject{tab: tr.page.tab}]) || isMissed(tr.recording.history.Log.Dropped(tr.page.site))
}
