package session

import (
	"slices"
	"strings"

	"cookieclash/internal/conflict"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/experiment"
	"cookieclash/internal/report"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// OneClick is what the purge button would do, as it was drawn.
type OneClick struct {
	report.Offer
	// IsLater is set for a test of a request that the page did not make while it loaded, which may be an action.
	IsLater bool

	site     string
	untested []conflict.Conflict
	request  *experiment.Request
}

// OneClick works out a site's purge: of what is known to be stale, or else of what a test shows to be. It is nil if neither can be had.
func (ts *Tests) OneClick(site *Site) *OneClick {
	click, findings := &OneClick{site: site.name}, ts.diagnosis.shownFindings(site)
	if click.Sure, click.Basis = diagnose.PurgeOf(findings); len(click.Sure) > 0 {
		click.SignsOut = report.Owners(findings, click.Sure)
		return click
	}
	if ts.sender == nil {
		return nil
	}
	for _, r := range ts.traffic.repeatable() {
		carried := carriedBy(r.Sent(ts.page.rules, site.cookies, ts.page.now()), diagnose.ConflictsOf(findings))
		carried = slices.DeleteFunc(carried, func(c conflict.Conflict) bool { return c.Harmless != "" })
		isNew := func(c conflict.Conflict) bool { return !ts.diagnosis.tested.Asked(r.Name(), &c) }
		isBetter := click.request == nil || click.IsLater && !r.IsLater
		if isBetter && slices.ContainsFunc(carried, isNew) && experiment.CanCompare(carried) {
			click.request, click.untested, click.IsLater = &r, carried, r.IsLater
		}
	}
	if click.request == nil {
		return nil
	}
	click.Basis, click.Repeats, click.SignsOut = conflict.Test, ts.Shown(click.request), report.OwnersIn(click.untested)
	return click
}

// Shown is a request's method and address, as the user reads them before it is repeated.
func (ts *Tests) Shown(r *experiment.Request) string {
	address := strings.TrimPrefix(r.Address, "https://")
	if before, _, found := strings.Cut(strings.TrimSuffix(address, "?"), "?"); ts.settings.HidesValues() && found {
		address = before + "?…"
	}
	return r.Method + " " + words.Shorten(strings.TrimSuffix(address, "?"), 120)
}

func carriedBy(sent []rfc6265.Cookie, conflicts []conflict.Conflict) []conflict.Conflict {
	keys := make(map[rfc6265.Key]bool, len(sent))
	for i := range sent {
		keys[sent[i].Key] = true
	}
	return slices.DeleteFunc(slices.Clone(conflicts), func(c conflict.Conflict) bool {
		return slices.ContainsFunc(c.Carried(), func(cookie rfc6265.Cookie) bool { return !keys[cookie.Key] })
	})
}
