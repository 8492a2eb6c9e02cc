package session

import (
	"slices"

	"cookieclash/internal/conflict"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/known"
	"cookieclash/internal/report"
	"cookieclash/internal/record"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// standingOf says what the page's requests have shown of a site.
func (tr *Traffic) standingOf(site *Site) conflict.Standing {
	standing := conflict.Standing{IsThirdParty: site.name != tr.page.site}
	for _, row := range tr.pageRequests() {
		if rfc6265.Site(row.URL.Host) == site.name {
			standing.IsCalled, standing.IsCalm = true, standing.IsCalm || row.Succeeded()
		}
	}
	hasErred := false
	for _, timing := range tr.unrecorded() {
		if u, err := rfc6265.ParseURL(timing.Address); err == nil && timing.isCall() && rfc6265.Site(u.Host) == site.name {
			standing.IsCalled, standing.IsCalm = true, standing.IsCalm || timing.Status/100 == 2
			hasErred = hasErred || timing.Status >= 400 || known.IsLogin(u)
		}
	}
	// A page that was recorded from its start, and works, shows that it does not mind them.
	if v := tr.visit(); v != nil {
		standing.KnowsItsLogins = v.site != ""
	}
	for _, trip := range tr.recording.history.Trips(site.name) {
		standing.KnowsItsLogins = standing.KnowsItsLogins || trip.LoggedIn.Exchange != 0 && trip.Accepted.Exchange != 0
	}
	erred := tr.erred()
	standing.HasErred = hasErred || erred != nil && rfc6265.Site(erred.URL.Host) == site.name
	return standing
}

// logins lists the trails of the login cookies that this page's own requests carried.
func (tr *Traffic) logins() (trails []*diagnose.Trail) {
	rows := tr.pageRequests()
	for _, name := range words.Distinct(rows, func(row *record.Entry) string { return rfc6265.Site(row.URL.Host) }) {
		for _, trail := range diagnose.LoginTrails(tr.recording.history.Trips(name)) {
			carries := func(row *record.Entry) bool { return rfc6265.Site(row.URL.Host) == name && row.CarriedName(trail.Name) }
			// Another site's session says nothing of this one's login, unless it is an API that the page calls.
			isOwn := name == tr.page.site || slices.ContainsFunc(rows, func(row *record.Entry) bool {
				return carries(row) && row.Live.Type == "xmlhttprequest"
			})
			if isOwn && slices.ContainsFunc(rows, carries) {
				trails = append(trails, trail)
			}
		}
	}
	return trails
}

// erred finds the latest request to the page's own site, or with cookies, that got an error and is no failure of a login.
func (tr *Traffic) erred() *report.Failed {
	for _, row := range slices.Backward(tr.pageRequests()) {
		if row.Status >= 400 && row.Failure == nil && tr.isOfApp(row) {
			return &report.Failed{Method: row.Method, URL: row.URL, Status: row.Status, Exchange: row.ID}
		}
	}
	return nil
}

func (tr *Traffic) isOfApp(row *record.Entry) bool {
	site := rfc6265.Site(row.URL.Host)
	return row.Header != "" || site == tr.page.site || len(tr.recording.history.Trips(site)) > 0
}
