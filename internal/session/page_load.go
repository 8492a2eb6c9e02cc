package session

import (
	"time"

	"cookieclash/internal/record"
)

// A page is loading for as long as its requests follow closely on each other. No browser says whether a click was behind a call.
const (
	loadGap      = 1500 * time.Millisecond
	longestBurst = 4 * time.Second
	mostOfAPage  = 200
)

// pageLoad is what a tab's present page asked for as it loaded.
type pageLoad struct {
	// page is its own request, the last of any redirects, or nil if it was loaded unseen.
	page *record.Entry
	// until is the latest answer of the load.
	until time.Time
	// loaded holds the whole addresses that it got while it loaded.
	loaded map[string]bool
}

func (l *pageLoad) add(row *record.Entry) {
	if row.Live.Type == "main_frame" {
		*l = pageLoad{page: row, until: row.Answered, loaded: map[string]bool{}}
	}
	if l.page == nil || row.Started.Before(l.page.Started) {
		return
	}
	if row.Started.Sub(l.until) < loadGap && row.Started.Sub(l.page.Answered) < longestBurst && len(l.loaded) < mostOfAPage {
		l.loaded[row.Method+" "+row.Live.Address] = true
		if row.Answered.After(l.until) {
			l.until = row.Answered
		}
	}
}

// isOwn reports whether a reload would send a request anyway. A page that was turned away is the page's own address too,
// though the tab has gone on to a login page. Any other step on the way there may have been an action.
func (l *pageLoad) isOwn(row *record.Entry, isRefused bool) bool {
	return l.loaded[row.Method+" "+row.Live.Address] || row.Live.Type == "main_frame" && isRefused
}
