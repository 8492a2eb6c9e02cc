package model

import (
	"maps"
	"slices"

	"cookieclash/internal/diagnose"
	"cookieclash/internal/experiment"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

// Timing is a Resource Timing entry, which the page itself reports.
type Timing struct {
	Address string
	// Type is the initiatorType, such as "navigation" or "fetch".
	Type string
	// Status is 0 where the page may not know it.
	Status int
}

// repeatable lists the page's own requests that are safe to repeat, the likeliest to tell first.
func (m *Model) repeatable() []experiment.Request {
	var requests []experiment.Request
	var rows []*traffic.Row
	if v := m.visit(); v != nil {
		rows = v.requests
	}
	for _, row := range slices.Backward(rows) {
		if r, safe := experiment.Recorded(row); safe {
			requests = append(requests, r)
		}
	}
	// What was recorded of an address says more, even if that is that it must not be repeated.
	add := func(r experiment.Request, safe bool) {
		recorded := slices.ContainsFunc(rows, func(row *traffic.Row) bool { return row.URL == r.URL })
		if safe && !recorded && !slices.ContainsFunc(requests, func(other experiment.Request) bool { return other.URL == r.URL }) {
			requests = append(requests, r)
		}
	}
	pageStatus := 0
	for _, timing := range slices.Backward(m.unrecorded()) {
		if timing.Type == "fetch" || timing.Type == "xmlhttprequest" {
			add(experiment.Timed(timing.Address, timing.Status, m.page))
		} else if u, _ := rfc6265.ParseURL(timing.Address); timing.Type == "navigation" && u == m.page {
			pageStatus = timing.Status
		}
	}
	add(experiment.Page(m.address, pageStatus))
	requests = slices.DeleteFunc(requests, func(r experiment.Request) bool { return m.changesLogin[r.URL] })
	experiment.Rank(requests)
	return requests
}

// unrecorded is what the page reports of its requests, unless it has been recorded from its start.
func (m *Model) unrecorded() []Timing {
	if v := m.visit(); v != nil && v.site != "" {
		return nil
	}
	return m.timings
}

// noteLoginChange remembers the addresses that were seen to start or end a login, in any tab.
func (m *Model) noteLoginChange(row *traffic.Row) {
	const most = 1000
	if row.Method == "GET" && experiment.ChangesLogin(row) && len(m.changesLogin) < most {
		m.changesLogin[row.URL] = true
	}
}

// reconsider lets a test that could not tell be run again once there is a better request, and reports whether the answer may differ now.
func (m *Model) reconsider(row *traffic.Row) bool {
	if row.Failure != nil || row.Live.Type == "main_frame" {
		maps.DeleteFunc(m.tests, func(_ rfc6265.Key, tested diagnose.Tested) bool { return tested.Result == diagnose.Untold })
		m.rejudge()
		return true
	}
	step, _ := m.LastStep()
	return len(row.Duplicates) > 0 || row.Status >= 400 || step.Purge != nil && m.now().Sub(step.At) < cureLife
}
