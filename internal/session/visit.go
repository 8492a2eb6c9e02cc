package session

import (
	"maps"
	"slices"
	"time"

	"cookieclash/internal/journal"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

const (
	mostTabs     = 100
	mostRequests = 100
	mostRecents  = 300
)

// tabState is what was recorded of one tab.
type tabState struct {
	// visit is its present page, or nil.
	visit *visit
	load  pageLoad
	// recent holds its latest documents and calls, whatever the page.
	recent []*record.Entry
	// active is when its latest request began.
	active time.Time
}

func (t *tabState) add(row *record.Entry) {
	t.visit.add(row)
	t.load.add(row)
	t.recent = append(t.recent[max(0, len(t.recent)+1-mostRecents):], row)
}

// visit is one page in one tab, with the redirects that led to it.
type visit struct {
	// site is empty if the page was loaded before the recording began.
	site string
	// called holds one address for each host.
	called []rfc6265.URL
	// requests holds the latest of each document and call, oldest first.
	requests []*record.Entry
	// next is where the page's own response redirected to.
	next rfc6265.URL
	// awaited is the page that was shown before any answer was heard, and shown is when.
	awaited rfc6265.URL
	shown   time.Time
}

// expects is true for the next hop of a redirect, and for a page's answer that is heard after the page was shown.
func (v *visit) expects(page *record.Entry) bool {
	return v.next == page.URL || v.awaited == page.URL && page.Started.Before(v.shown)
}

// add makes room at the cost of a call that was not turned away, if there is one.
func (v *visit) add(row *record.Entry) {
	v.requests = slices.DeleteFunc(v.requests, row.SameRequest)
	if len(v.requests) == mostRequests {
		at := max(0, slices.IndexFunc(v.requests, func(r *record.Entry) bool { return !mayBeRefused(r) && r.Live.Type != "main_frame" }))
		v.requests = slices.Delete(v.requests, at, at+1)
	}
	v.requests = append(v.requests, row)
}

// tabsOf lists the tabs that an exchange counts for. Only a worker's can have several.
func (rec *Recording) tabsOf(exchange *record.Entry) []*tabState {
	tabs := []*tabState{rec.enter(exchange.Live.Tab, exchange)}
	for _, id := range exchange.Live.Served {
		if id != exchange.Live.Tab {
			tabs = append(tabs, rec.enter(id, exchange))
		}
	}
	return tabs
}

// enter notes an exchange in a tab, and begins a new visit at each navigation.
func (rec *Recording) enter(id int, exchange *record.Entry) *tabState {
	if rec.tabs[id] == nil {
		if len(rec.tabs) >= mostTabs {
			rec.forgetIdlestTab()
		}
		rec.tabs[id] = &tabState{}
	}
	tab, isPage := rec.tabs[id], exchange.Live.Type == "main_frame"
	if tab.visit == nil || isPage && !tab.visit.expects(exchange) {
		tab.visit = &visit{}
	}
	if isPage {
		tab.visit.site, tab.visit.next = rfc6265.Site(exchange.URL.Host), exchange.Location
	}
	tab.active = exchange.Started
	tab.visit.called = withHost(tab.visit.called, exchange.URL, mostSites+mostHosts)
	return tab
}

// arrive begins the visit of a page that was shown without a request.
func (rec *Recording) arrive(entry *journal.Entry) {
	if u, err := rfc6265.ParseURL(entry.URL); err == nil {
		page := &record.Entry{Started: entry.Arrival.At.Time(), Live: &record.Live{Tab: entry.Tab, Type: "main_frame"}}
		page.URL = u
		// A redirect that led here has begun the page already.
		if tab := rec.tabs[entry.Tab]; tab == nil || tab.visit == nil || tab.visit.next != u {
			rec.history.Log.Place(page)
		}
		v := rec.enter(entry.Tab, page).visit
		v.awaited, v.shown = u, page.Started
	}
}

// forgetIdlestTab spares the tab in view, and the tabs with a failure for as long as there are others.
func (rec *Recording) forgetIdlestTab() {
	shown, _ := rec.viewer.shows()
	ids := slices.DeleteFunc(slices.Sorted(maps.Keys(rec.tabs)), func(id int) bool { return id == shown })
	isFailing := func(id int) bool {
		v := rec.tabs[id].visit
		return v != nil && slices.ContainsFunc(v.requests, mayBeRefused)
	}
	if calm := slices.DeleteFunc(slices.Clone(ids), isFailing); len(calm) > 0 {
		ids = calm
	}
	delete(rec.tabs, slices.MinFunc(ids, func(a, b int) int { return rec.tabs[a].active.Compare(rec.tabs[b].active) }))
}
