package requests

import (
	"fmt"
	"slices"

	"cookieclash"
	"cookieclash/internal/record"
	"cookieclash/internal/redact"
)

const savedName = "cookie-traffic.redacted.har"

// Browser is what the tab needs beyond the session.
type Browser interface {
	// Download hands a file to the browser, which does not say whether it was saved.
	Download(name, text string) error
}

// save downloads every request that the filter lists, even those behind "Show older".
func (t *Tab) save() {
	var rows []*record.Entry
	for _, request := range t.app.Traffic.Requests(t.filter.all) {
		rows = append(rows, request.Entry)
	}
	slices.SortFunc(rows, func(a, b *record.Entry) int { return a.ID - b.ID })
	content, err := redact.Rows(t.app.Page.Rules(), cookieclash.Version(), rows)
	if err == nil {
		err = t.browser.Download(savedName, content)
	}
	if err != nil {
		t.app.Notice.Fail(fmt.Errorf("could not download %s: %w", savedName, err))
	} else {
		t.app.Notice.Succeed("Handed " + savedName + " to the browser. " + redact.Remains)
	}
}
