package session

import (
	"slices"

	"cookieclash/internal/experiment"
	"cookieclash/rfc6265"
)

// repeatable lists the page's refused requests that are safe to repeat, the likeliest to tell first.
// One that was not recorded is never among them: it may have been a POST.
func (tr *Traffic) repeatable() (requests []experiment.Request) {
	for _, row := range slices.Backward(tr.pageRequests()) {
		refusal := tr.recording.Reading().RefusalOf(row)
		if r, safe := experiment.Recorded(row, refusal); safe && !tr.recording.changesLogin(r.URL) {
			if r.IsLater = !tr.tabState().load.isOwn(row, refusal != nil); refusal != nil {
				r.Worked = refusal.Worked
			}
			requests = append(requests, r)
		}
	}
	experiment.Rank(requests)
	return requests
}

// reloadAddress is where the page is loaded again: the address that was turned away, or else the tab's. It must have been
// recorded as a GET, since a server may take a GET of a form's result for the same action.
func (tr *Traffic) reloadAddress(failed rfc6265.URL) (string, bool) {
	address, page := tr.page.address, tr.tabState().load.page
	for _, row := range slices.Concat(tr.tabState().recent, tr.pageRequests()) {
		if row.Live.Type == "main_frame" && row.URL == failed && row.URL != tr.page.url {
			address, page = row.Live.Address, row
		}
	}
	if page == nil || page.Method != "GET" || tr.recording.changesLogin(page.URL) {
		return "", false
	}
	return experiment.Reloadable(address)
}
