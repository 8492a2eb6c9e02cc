package panel

import (
	"time"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// Bounds on what is drawn of a huge file.
const (
	mostFileFindings = 100
	mostFileMembers  = 20
)

// fileView is an opened file's diagnosis. Nothing in it changes a cookie.
func (p *Panel) fileView(f *openedFile) g.Node {
	view, left := g.Group{fileAnswer(f)}, mostFileFindings
	for _, site := range f.sites {
		if left == 0 {
			break
		}
		shown := site.findings[:min(left, len(site.findings))]
		left -= len(shown)
		view = append(view, h.Section(h.ID(p.controls.id("file-site", site.name)), h.Class("site"),
			h.Div(h.Class("caption"), h.Span(h.Class("grow"), text(site.name)), p.serverPicker(site)),
			g.Map(shown, func(finding diagnose.Finding) g.Node { return p.findingView(site, &finding) }),
		))
	}
	cookies, undrawn := f.summary.Cookies, len(f.summary.Findings)-mostFileFindings+left
	caption := "The file's "
	if f.Format == cookiefile.HAR {
		caption = "At the recording's end: "
	}
	return append(view, h.Div(h.ID("file-tools"), h.Class("tools"),
		g.Iff(undrawn > 0, func() g.Node {
			return h.P(icon("note"), text("Not shown: "+words.Count(undrawn, "more finding")+". The report and “cookieclash check” list them."))
		}),
		g.If(len(cookies) > 0, p.fold("file-cookies", nil, text(caption+words.Count(len(cookies), "cookie")), func() g.Node { return p.fileCookies(f) })),
		p.copyReport(func() string { return p.fileReport(f) }),
	))
}

func fileAnswer(f *openedFile) g.Node {
	summary := &f.summary
	conflicts, problems := diagnose.ConflictsOf(summary.Findings), diagnose.Problems(summary.Findings)
	kind, answer := "problem", words.Count(problems, "cookie problem")+" in this file."
	switch {
	case problems == 0:
		kind, answer = "ok", "No problems in this file."
	case len(conflicts) > 0:
		if answer = headline(conflicts); problems > len(conflicts) {
			answer += " The file has " + words.Count(problems-len(conflicts), "other problem") + " too."
		}
	}
	detail := "Checked " + words.Count(len(summary.Cookies), "cookie") + "."
	if len(f.Exchanges) > 0 {
		detail = "Checked these headers alone, without the browser's cookies."
	} else if f.Format == cookiefile.HAR {
		detail = "Replayed on the recording's own clock, which ends " + summary.Now.UTC().Format("2006-01-02 15:04 UTC") + "."
	}
	if len(summary.Purge) > 0 {
		detail += " In the browser that it came from, a purge would delete " + describe.Names(summary.Purge) + " on " + describe.Scopes(summary.Purge) + "."
	}
	return h.Div(h.Class("answer"), h.H2(icon(kind), text(answer)), h.P(h.Class("dim"), text(detail)), warningLines(f.Warnings))
}

func (p *Panel) fileCookies(f *openedFile) g.Node {
	cookies, site := f.summary.Cookies, &siteState{file: &f.summary}
	return g.Group{
		h.Ul(g.Map(cookies[:min(len(cookies), mostFileRows)], func(c rfc6265.Cookie) g.Node { return trialRow(&c, p.valueOn(site, c.Value)) })),
		andMore(len(cookies) - mostFileRows),
	}
}

// valueOn is valueSummary on the site's clock, so that a recorded token has the life that it had then.
func (p *Panel) valueOn(site *siteState, value string) g.Node {
	if site.file == nil {
		return p.valueSummary(value)
	}
	then := Panel{settings: p.settings, now: func() time.Time { return site.file.Now }}
	return then.valueSummary(value)
}
