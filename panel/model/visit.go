package model

import (
	"slices"

	"cookieclash/internal/report"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

const (
	mostTabs     = 100
	mostRequests = 100
)

// visit is one page in one tab, with the redirects that led to it.
type visit struct {
	// site is empty if the page was loaded before the recording began.
	site string
	// called holds one address for each host.
	called []rfc6265.URL
	// requests holds the latest of each document and call, oldest first.
	requests []*traffic.Row
	// next is where the page's own response redirected to.
	next rfc6265.URL
}

// visit is the inspected page's, or nil if nothing of it was recorded.
func (m *Model) visit() *visit {
	// Between a navigation's response and its commit, the tab still shows the page before.
	if v := m.visits[m.tab]; v != nil && (v.site == "" || v.site == m.site) {
		return v
	}
	return nil
}

// visitOf begins a new visit at each navigation.
func (m *Model) visitOf(exchange *traffic.Exchange) *visit {
	if len(m.visits) > mostTabs {
		m.visits = map[int]*visit{m.tab: m.visits[m.tab]}
	}
	tab, isPage := exchange.Live.Tab, exchange.Live.Type == "main_frame"
	v := m.visits[tab]
	if v == nil || isPage && v.next != exchange.URL {
		v = &visit{}
		m.visits[tab] = v
	}
	if isPage {
		v.site, v.next = rfc6265.Site(exchange.URL.Host), exchange.Location
	}
	v.called = withHost(v.called, exchange.URL, mostSites+mostHosts)
	return v
}

// isCall is true for a document or a script's call, and false for the images and the like that they load.
func isCall(row *traffic.Row) bool {
	kind := row.Live.Type
	return !row.Live.Preflight && (kind == "main_frame" || kind == "sub_frame" || kind == "xmlhttprequest" || kind == "websocket")
}

// add makes room at the cost of a request that succeeded, if there is one.
func (v *visit) add(row *traffic.Row) {
	v.requests = slices.DeleteFunc(v.requests, row.SameRequest)
	if len(v.requests) == mostRequests {
		oldest := max(0, slices.IndexFunc(v.requests, (*traffic.Row).Succeeded))
		v.requests = slices.Delete(v.requests, oldest, oldest+1)
	}
	v.requests = append(v.requests, row)
}

// failures gives, for each site, the page's latest request that was turned away and has not succeeded since.
func (m *Model) failures() map[string]*report.Failed {
	failures, later := map[string]*report.Failed{}, map[rfc6265.URL]bool{}
	if v := m.visit(); v != nil {
		for _, row := range slices.Backward(v.requests) {
			later[row.URL] = true
			if row.Failure == nil || row.Failure.Ended() {
				continue
			}
			if site := rfc6265.Site(row.URL.Host); failures[site] == nil {
				failures[site] = report.FailedOf(row.Failure)
			}
		}
	}
	for _, timing := range slices.Backward(m.unrecorded()) {
		u, err := rfc6265.ParseURL(timing.Address)
		if err != nil || later[u] || !slices.Contains([]string{"navigation", "fetch", "xmlhttprequest"}, timing.Type) {
			continue
		}
		later[u] = true
		if site := rfc6265.Site(u.Host); failures[site] == nil && traffic.MannerOf(u, timing.Status, rfc6265.URL{}, 0) != "" {
			failures[site] = &report.Failed{URL: u, Status: timing.Status, Manner: traffic.Denied}
		}
	}
	return failures
}
