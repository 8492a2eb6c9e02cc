package panel

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/rfc6265"
)

var sameSiteChoices = []rfc6265.SameSite{rfc6265.SameSiteUnspecified, rfc6265.SameSiteLax, rfc6265.SameSiteStrict, rfc6265.SameSiteNone}

func (p *Panel) editorView(d *draft) g.Node {
	bound := func(name string, field *string) g.Node {
		return g.Group{g.Attr("spellcheck", "false"), h.AutoComplete("off"), p.onInput("edit-"+name, d, func(value string) { *field = value })}
	}
	line := func(name, caption string, field *string, more ...g.Node) g.Node {
		return h.Label(h.Class("entry"), h.Span(g.Text(caption)), h.Input(h.Type("text"), h.Value(*field), bound(name, field), g.Group(more)))
	}
	flag := func(name, caption string, set bool, change func(bool)) g.Node {
		return h.Label(h.Class("field"), p.checkbox("edit-"+name, d, set, change), g.Text(caption))
	}
	s, err := p.check(d)
	return h.Form(h.ID(p.controls.id("editor", d)), h.Class("form"),
		line("name", "Name", &d.Name, g.If(d.original == nil, p.focusOnce("editor"))),
		h.Label(h.Class("entry"), h.Span(g.Text("Value")),
			h.Textarea(h.Rows("2"), g.If(p.hidesValues(), h.Class("masked")), bound("value", &d.Value), g.If(d.original != nil, p.focusOnce("editor")), g.Text(d.Value))),
		line("domain", "Domain", &d.Domain),
		line("path", "Path", &d.Path),
		line("expires", "Expires", &d.expiry, h.Placeholder("Session, or 2030-01-31 18:00")),
		line("partition", "Partition", &d.Partition.TopLevelSite, h.Placeholder("None, or a top-level site")),
		h.Div(h.Class("row"),
			flag("subdomains", "Subdomains", d.reachesSubdomains(), d.setSubdomains),
			flag("secure", "Secure", d.Secure, func(set bool) { d.Secure = set }),
			flag("httponly", "HttpOnly", d.HTTPOnly, func(set bool) { d.HTTPOnly = set }),
			p.sameSitePicker(d),
		),
		h.Div(h.ID("checks"), h.Role("status"),
			g.Iff(err != nil, func() g.Node { return h.P(icon("problem"), text(sentence(err.Error()))) }),
			g.Map(s.warnings, func(warning string) g.Node { return h.P(icon("warning"), text(warning)) }),
			g.Iff(s.moved != nil, func() g.Node {
				return h.P(icon("note"), text("This moves the cookie: "+describe.Label(s.moved.Key)+" is deleted once the new one is stored."))
			}),
		),
		h.Div(h.Class("row"), h.Button(h.Type("submit"), h.Class("primary"), g.If(err != nil, h.Aria("disabled", "true")),
			p.controls.bind("save", d, handler{func(string) { p.save(d, s) }, true}), g.Text("Save"))),
	)
}

func (p *Panel) sameSitePicker(d *draft) g.Node {
	pick := func(name string) {
		for _, choice := range sameSiteChoices {
			if choice.String() == name {
				d.SameSite = choice
			}
		}
	}
	return h.Label(h.Class("field"), g.Text("SameSite"), h.Select(p.onInput("edit-samesite", d, pick),
		g.Map(sameSiteChoices, func(choice rfc6265.SameSite) g.Node {
			return h.Option(h.Value(choice.String()), g.If(choice == d.SameSite, h.Selected()), g.Text(choice.String()), g.If(choice.String() == "", g.Text("not set")))
		})))
}
