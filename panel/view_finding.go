package panel

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/remedy"
)

// findingID identifies a finding from one snapshot to the next.
type findingID struct {
	kind              diagnose.Kind
	name, host, scope string
}

func (p *Panel) findingView(site *siteState, f *diagnose.Finding) g.Node {
	if f.Conflict != nil {
		return p.conflictView(site, f)
	}
	id, tone := findingID{f.Kind, f.Name, f.Host, describe.Scopes(f.Cookies) + f.Cause}, "problem"
	if f.IsNote {
		tone = "note"
	}
	return h.Article(h.ID(p.controls.id("finding", id)), h.Class("conflict"), h.Data("finding", string(f.Kind)),
		h.H3(h.Class("cause"), icon(tone), text(f.Cause+" "), tag("", string(f.Kind))),
		g.If(f.Detail != "" && !p.hidesValues(), h.P(text(f.Detail))),
		h.P(dim(f.Next+" "), p.evidence(site, id, f.Exchange)),
		g.If(f.Line != "", p.copyable(id, "the Set-Cookie line", "Set-Cookie: "+f.Line)),
		g.If(remedy.Mends(f), h.Div(h.Class("folds"), p.fixFold(id, site, f))),
	)
}

// evidence leads to the request that shows a finding. A file's requests are not those in Traffic.
func (p *Panel) evidence(site *siteState, id findingID, exchange int) g.Node {
	if site.file != nil {
		return nil
	}
	return p.exchangeLink(id, exchange, "Show the request")
}

func (p *Panel) fixFold(id any, site *siteState, f *diagnose.Finding) g.Node {
	return p.fold("fix", id, g.Text("Fix it on the server"), func() g.Node { return p.fixView(site, f) })
}
