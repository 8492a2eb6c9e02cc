package panel

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/remedy"
	"cookieclash/internal/stack"
)

// fixID identifies one finding's fix from one snapshot to the next.
type fixID struct {
	finding findingID
	// server is the site's, so that choosing another one also changes the code shown.
	server *stack.Stack
}

// snippetID is the code for one stack, of which a fix unfolds one at a time.
type snippetID struct {
	fix   fixID
	stack *stack.Stack
}

// fixView is the content of "Fix it on the server".
func (p *Panel) fixView(site *siteState, f *diagnose.Finding) g.Node {
	fix := &remedy.Fixes(p.fixedTogether(site, f), site.knownHosts())[0]
	id := fixID{findingID{f.Kind, f.Name, f.Host, describe.Scopes(f.Cookies)}, p.stackOf(site)}
	return g.Group{
		h.H4(g.Text("1. Narrow the Domain")),
		h.P(text(remedy.DomainRule)),
		h.Ul(g.Map(fix.Domains, func(d remedy.Domain) g.Node { return h.Li(h.Class("facts"), code(d.Host), dim(d.Advice)) })),
		g.If(fix.Sibling != "", h.P(dim(fix.Sibling))),
		h.H4(g.Text("2. Delete the old cookies")),
		g.If(len(fix.Lines) > 0, h.P(text(fix.Instruction()))),
		g.If(len(fix.Lines) > 0, h.Div(h.Data("fix", "lines"), p.copyable(id, "the Set-Cookie lines", fix.Headers()))),
		g.Map(fix.Notes, func(note string) g.Node { return h.P(icon("note"), text(note)) }),
		g.If(len(fix.Lines) > 0, p.snippetView(id, fix)),
	}
}

// fixedTogether adds the host's other login cookies to a login cookie's
// finding, since one response sets them all and needs one piece of code.
func (p *Panel) fixedTogether(site *siteState, f *diagnose.Finding) []diagnose.Finding {
	if !f.ConcernsLogin() {
		return []diagnose.Finding{*f}
	}
	return slices.DeleteFunc(slices.Clone(p.diagnosed(site).findings), func(other diagnose.Finding) bool {
		return other.Host != f.Host || other.Kind != f.Kind || !other.ConcernsLogin()
	})
}

func (p *Panel) snippetView(id fixID, fix *remedy.Fix) g.Node {
	shown := id.server
	if at := slices.IndexFunc(stack.All, func(s *stack.Stack) bool { return p.unfolded[snippetID{id, s}] }); at >= 0 {
		shown = stack.All[at]
	}
	view := g.Group{h.Div(h.Class("row"), h.H4(g.Text("3. Send them from")), p.snippetPicker(id, shown))}
	if shown == nil {
		return view
	}
	if trap := remedy.Trap(shown); trap != "" {
		view = append(view, h.P(h.Data("fix", "trap"), icon("warning"), text(trap)))
	}
	snippet, err := fix.Snippet(shown)
	if err != nil {
		return append(view, h.P(dim("No code, because "+err.Error()+".")))
	}
	return append(view, h.Div(h.Data("fix", "code"), p.copyable(snippetID{id, shown}, "the "+shown.Name+" code", snippet.Code)))
}

func (p *Panel) snippetPicker(id fixID, shown *stack.Stack) g.Node {
	pick := func(value string) {
		for _, s := range stack.All {
			delete(p.unfolded, snippetID{id, s})
		}
		if picked := stack.Find(value); picked != nil {
			p.unfolded[snippetID{id, picked}] = true
		}
	}
	options := g.Group{g.If(id.server == nil, h.Option(h.Value(""), g.Text("Choose a server…")))}
	for _, s := range stack.All {
		if remedy.HasSnippet(s) || s == id.server {
			options = append(options, h.Option(h.Value(s.ID), g.If(s == shown, h.Selected()), g.Text(s.Name)))
		}
	}
	return h.Select(p.onInput("snippet", id, pick), label("Server to show code for"), options)
}
