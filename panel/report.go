package panel

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/diagnose"
	"cookieclash/internal/report"
	"cookieclash/rfc6265"
)

// reportButton copies the Conflicts view as Markdown.
func (p *Panel) reportButton() g.Node { return p.copyReport(p.liveReport) }

func (p *Panel) copyReport(markdown func() string) g.Node {
	return h.Div(p.button("copy-report", nil, func() { p.copy("the report, with its values masked", markdown()) },
		h.Class("link"), tooltip("Markdown for a bug report, with no cookie's value"), g.Text("Copy report")))
}

func (p *Panel) liveReport() string {
	// A page's path can hold a token, as a password-reset link does.
	origin := p.page
	origin.Path = "/"
	r := report.Report{Source: origin.String(), At: p.now()}
	for _, site := range p.sites {
		if site.restricted {
			r.Warnings = append(r.Warnings, "Restricted site access may be hiding cookies of "+site.name+".")
		}
		if findings := p.shownFindings(site); site.name == p.site || len(findings) > 0 {
			r.Sites = append(r.Sites, report.Site{
				Name: site.name, Stack: p.stackOf(site), Findings: findings, Stale: diagnose.PurgePlan(site.conflicts), Cookies: site.cookies, KnownHosts: site.knownHosts(),
			})
		}
	}
	return r.Markdown()
}

func (p *Panel) fileReport(f *openedFile) string {
	r := report.Report{Source: f.Name + " (" + string(f.Format) + ")", At: f.summary.Now, Warnings: f.Warnings}
	names := f.summary.Sites()
	if len(names) == 0 {
		names = sitesOf(f.summary.Cookies)
		names = names[:min(len(names), mostFileRows)]
	}
	for _, name := range names {
		part := f.summary.OnSite(name)
		r.Sites = append(r.Sites, report.Site{
			Name: name, Stack: p.stackOf(&siteState{name: name}), Findings: part.Findings, Stale: part.Purge, Cookies: part.Cookies, KnownHosts: part.KnownHosts(),
		})
	}
	return r.Markdown()
}

func sitesOf(cookies []rfc6265.Cookie) (names []string) {
	for _, group := range diagnose.BySite(cookies) {
		names = append(names, rfc6265.Site(group[0].Domain))
	}
	return names
}
