package panel

import (
	"fmt"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

func (p *Panel) conflictsView() g.Node {
	sections := g.Group{p.accessWarning()}
	for _, site := range p.sites {
		if site.name == p.site || len(p.shownFindings(site)) > 0 {
			sections = append(sections, p.siteSection(site))
		}
	}
	return append(sections, h.Div(h.ID("tools"), h.Class("tools"), p.fold("sweep", nil, g.Text("Purge an old domain"), p.sweepView), p.reportButton()))
}

// shownFindings leaves out the findings of other sites unless they concern a
// login, because an ordinary page calls many trackers with untidy cookies.
func (p *Panel) shownFindings(site *siteState) []diagnose.Finding {
	findings := p.diagnosed(site).findings
	if site.name == p.site {
		return findings
	}
	return slices.DeleteFunc(slices.Clone(findings), func(f diagnose.Finding) bool {
		return f.Conflict == nil && (f.IsNote || !f.ConcernsLogin())
	})
}

func (p *Panel) accessWarning() g.Node {
	var names []string
	for _, site := range p.sites {
		if site.restricted {
			names = append(names, site.name)
		}
	}
	return g.If(len(names) > 0, banner("warning", h.ID("restricted"),
		text("Restricted site access may be hiding cookies of "+words.List(names)+". Allow Cookie Clash on all sites in the browser's extension settings.")))
}

func (p *Panel) siteSection(site *siteState) g.Node {
	return h.Section(h.ID(p.controls.id("site", site.name)), h.Class("site"),
		g.If(site.name != p.site, h.Div(h.Class("caption"), h.Span(h.Class("grow"), text("This page also calls "+site.name)), p.serverPicker(site))),
		p.answer(site),
		g.Map(p.shownFindings(site), func(f diagnose.Finding) g.Node { return p.findingView(site, &f) }),
	)
}

// answer is the sentence that a developer with a 401 came for, and the button that acts on it.
func (p *Panel) answer(site *siteState) g.Node {
	if len(site.conflicts) == 0 {
		return noConflicts(site, p.shownFindings(site))
	}
	plan := diagnose.PurgePlan(site.conflicts)
	action := "purge"
	if site.name != p.site {
		action = "purge-site"
	}
	return h.Div(h.Class("answer"),
		h.H2(icon("problem"), text(headline(site.conflicts))),
		g.If(len(plan) > 0, p.changeButton(action, site.name, func() { p.remove(plan) },
			h.Class("primary"), g.Text("Purge "+words.Count(len(plan), "stale cookie")))),
		h.P(h.Class("dim"), text(consequence(plan))),
	)
}

func noConflicts(site *siteState, findings []diagnose.Finding) g.Node {
	if problems := diagnose.Problems(findings); problems > 0 {
		return h.Div(h.Class("answer"), h.H2(icon("problem"), text(words.Count(problems, "cookie problem")+" on "+site.name+".")))
	}
	kind, detail := "ok", fmt.Sprintf("No request carries two cookies of one name. Checked %s on every subdomain, path and partition.", words.Count(len(site.cookies), "cookie"))
	switch {
	case site.restricted:
		kind, detail = "note", "That covers only the "+words.Count(len(site.cookies), "cookie")+" that the extension may see."
	case len(site.cookies) == 0:
		detail = "The browser holds no cookies for this site."
	}
	return h.Div(h.Class("answer"), h.H2(icon(kind), text("No conflicts on "+site.name+".")), h.P(h.Class("dim"), text(detail)))
}

func headline(conflicts []diagnose.Conflict) string {
	names := words.Distinct(conflicts, func(c diagnose.Conflict) string { return describe.Name(c.Name) })
	hosts := words.Distinct(conflicts, func(c diagnose.Conflict) string { return c.Host })
	times := words.Times(len(conflicts[0].Members))
	if slices.ContainsFunc(conflicts, func(c diagnose.Conflict) bool { return len(c.Members) != len(conflicts[0].Members) }) {
		times = "more than once"
	}
	where := hosts[0]
	if len(hosts) > 1 {
		where = words.Count(len(hosts), "host")
	}
	return fmt.Sprintf("%s %s %s %s.", words.Count(len(names), "cookie"), words.Plural(len(names), "reaches", "reach"), where, times)
}

func consequence(plan []rfc6265.Cookie) string {
	if len(plan) == 0 {
		return "Nothing shows which one is stale. Choose with “Keep this one”."
	}
	deletes := "Deletes " + describe.Names(plan) + " on " + describe.Scopes(plan) + "."
	wide := slices.DeleteFunc(slices.Clone(plan), func(c rfc6265.Cookie) bool { return c.HostOnly })
	if len(wide) == 0 {
		return deletes
	}
	domains := words.List(words.Distinct(wide, func(c rfc6265.Cookie) string { return c.Domain }))
	return fmt.Sprintf("%s Other hosts under %s that rely on %s will be signed out.", deletes, domains, words.Plural(len(wide), "it", "them"))
}
