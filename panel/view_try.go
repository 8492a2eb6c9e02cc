package panel

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/rfc6265"
)

func (p *Panel) tryView() g.Node {
	r, result := p.tryLines()
	return g.Group{
		h.Section(h.ID("try-lines"), h.Class("form"),
			h.Div(h.Class("title"), h.H2(g.Text("Try a Set-Cookie")), dim("Nothing in the browser changes.")),
			h.Textarea(p.onInput("try-lines", nil, p.trial.lines.set), label("Set-Cookie lines"), h.Rows("5"), g.Attr("spellcheck", "false"),
				h.Placeholder("Set-Cookie: access=; Domain="+p.site+"; Path=/; Max-Age=0\nSet-Cookie: access=new; Path=/"),
				// HTML drops a line break that opens a textarea.
				g.Text("\n"+p.trial.lines.text)),
			p.urlField("try-from", "Response from", &p.trial.from),
			result,
		),
		h.Section(h.ID("try-url"), h.Class("form"),
			h.H2(g.Text("Try a URL")),
			p.urlField("try-to", "Request to", &p.trial.to),
			p.tryURL(r),
		),
	}
}

func (p *Panel) urlField(action, name string, field *trialField) g.Node {
	return h.Label(h.Class("field"), g.Text(name),
		h.Input(h.Type("text"), h.Value(field.address(p.page)), g.Attr("spellcheck", "false"), p.onInput(action, nil, field.set)))
}

// tryLines returns no rehearsal unless there are lines, and they can be tried.
func (p *Panel) tryLines() (*rehearsal, g.Node) {
	lines, err := p.trial.lines.setCookieLines()
	if err != nil {
		return nil, inputProblem(err)
	}
	from, err := p.trial.from.url(p.page)
	if err != nil {
		return nil, inputProblem(err)
	}
	if len(lines) == 0 {
		return nil, nil
	}
	site := p.trialSite(from.Host)
	caveat := p.siteCaveat("from", from.Host)
	if site == nil {
		return nil, caveat
	}
	r := p.rehearse(site, from, lines)
	return r, g.Group{caveat, p.rehearsalView(r)}
}

func inputProblem(err error) g.Node {
	return h.P(h.Role("alert"), icon("warning"), text(sentence(err.Error())))
}

// siteCaveat says when a host's cookies are not known, or not kept up to date.
func (p *Panel) siteCaveat(field, host string) g.Node {
	name, site := rfc6265.Site(host), p.trialSite(host)
	offer := func(why, verb string) g.Node {
		return h.P(icon("note"), text("This page does not use "+name+", so "+why+". "),
			p.button("try-read", field, func() { p.readElsewhere(name) }, h.Class("link"), g.Text(verb)))
	}
	if site == nil {
		return offer("its cookies have not been read", "Read them")
	}
	return g.Group{
		g.If(p.siteNamed(name) == nil, offer("later changes to its cookies do not show", "Read them again")),
		g.If(site.restricted, h.P(icon("warning"), text("Restricted site access may be hiding cookies of "+name+"."))),
	}
}

func trialRow(cookie *rfc6265.Cookie, children ...g.Node) g.Node {
	return h.Li(h.Class("facts"), code(describe.Name(cookie.Name)), dim(describe.Scope(cookie.Key)), g.Group(children))
}
