package session

import (
	"slices"

	"cookieclash/internal/conflict"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/ignore"
	"cookieclash/internal/report"
	"cookieclash/internal/settings"
)

// Diagnosis judges the page's sites, on demand, and gives the account of them.
type Diagnosis struct {
	settings  *settings.Settings
	page      *Page
	recording *Recording
	traffic   *Traffic
	changes   *Changes

	// tested and accusations are what tests and searches have shown on this site.
	tested      conflict.Tests
	accusations []diagnose.Accusation
}

// Scene is all that a diagnosis of the site rests on.
func (dg *Diagnosis) Scene(site *Site) *diagnose.Scene {
	return &diagnose.Scene{
		Rules: dg.page.rules, Now: dg.page.now(), Cookies: site.cookies, Hosts: site.hosts,
		Stack: dg.settings.StackOf(site.name), Origins: dg.recording.history.Origins, Protected: dg.settings.ProtectedKeys(),
		IsLive: site.file == nil,
	}
}

func (dg *Diagnosis) diagnosed(site *Site) *Site {
	if use := dg.traffic.useOf(site); !site.judged || site.file == nil && use != site.use {
		dg.recording.recall(site.name, site.cookies)
		scene := dg.Scene(site)
		scene.Deleted, scene.Tests, scene.Accusations = dg.changes.deletions(), dg.tested, dg.accusations
		site.use, scene.Use = use, use
		if site.file == nil {
			scene.UseLog(dg.recording.Reading(), site.name, dg.traffic.isOfApp)
		}
		site.findings = scene.Findings()
		site.conflicts, site.judged = diagnose.ConflictsOf(site.findings), true
	}
	return site
}

// Conflicts lists the conflicts among a site's findings.
func (dg *Diagnosis) Conflicts(site *Site) []conflict.Conflict { return dg.diagnosed(site).conflicts }

// shownFindings are the relevant findings that the user does not ignore. A file is shown whole.
func (dg *Diagnosis) shownFindings(site *Site) []diagnose.Finding {
	if site.file != nil {
		return dg.relevantFindings(site)
	}
	shown, _ := ignore.Split(dg.relevantFindings(site), dg.settings.IgnoredOn(site.name))
	return shown
}

// ignoredCount counts the findings of the page that would be shown, were they not ignored.
func (dg *Diagnosis) ignoredCount() (count report.Ignored) {
	for _, site := range dg.page.sites {
		if terms := dg.settings.IgnoredOn(site.name); len(terms) > 0 {
			_, ignored := ignore.Split(dg.relevantFindings(site), terms)
			count += report.Ignored(len(ignored))
		}
	}
	return count
}

// relevantFindings leaves out the findings of other sites unless they concern a login, explain a failure of this tab,
// or are a conflict on a site that it calls, because an ordinary page calls many trackers with untidy cookies.
func (dg *Diagnosis) relevantFindings(site *Site) []diagnose.Finding {
	findings := dg.diagnosed(site).findings
	if site.name == dg.page.site || site.file != nil {
		return findings
	}
	return slices.DeleteFunc(slices.Clone(findings), func(f diagnose.Finding) bool {
		isOwnFailure := f.Failure != nil && f.Failure.Live.InTab(dg.page.tab)
		if isOwnFailure || f.Conflict != nil && site.use.IsCalled {
			return false
		}
		if f.MayBeLogin {
			return dg.traffic.outcome().Served != nil || !site.use.IsCalled
		}
		namesCookies := f.Conflict != nil || f.Stale != nil
		isAboutLogin := f.Failure == nil && f.ConcernsLogin()
		return f.IsNote || !namesCookies && !isAboutLogin
	})
}

// SitesOfNote lists the page's own site, and the others that have a finding to show or a request that is failing.
func (dg *Diagnosis) SitesOfNote() []*Site {
	failures := dg.traffic.failures()
	return slices.DeleteFunc(slices.Clone(dg.page.sites), func(site *Site) bool {
		return site.name != dg.page.site && len(dg.shownFindings(site)) == 0 && failures[site.name] == nil
	})
}

// ProblemCount counts the problems of the page and all that it calls.
func (dg *Diagnosis) ProblemCount() (count int) {
	for _, site := range dg.page.sites {
		count += diagnose.Problems(dg.shownFindings(site))
	}
	return count
}
