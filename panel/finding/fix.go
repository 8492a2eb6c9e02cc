package finding

import (
	"cmp"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/remedy"
	"cookieclash/internal/report"
	"cookieclash/internal/stack"
	"cookieclash/panel/ui"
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
func (v *Views) fixView(account *report.Site, f *diagnose.Finding) g.Node {
	fix := account.Fix(f)
	id := fixID{findingID{f.Kind, f.Name, f.Host, describe.Scopes(f.Cookies)}, account.Stack}
	step := 1
	if len(fix.Advice) > 0 {
		step++
	}
	return g.Group{
		adviceView(fix.Advice),
		h.H4(g.Textf("%d. Delete the old cookies", step)),
		g.If(len(fix.Lines) > 0, h.P(ui.Text(fix.Instruction()))),
		g.If(len(fix.Lines) > 0, h.Div(h.Data("fix", "lines"), v.kit.Copyable(id, "the Set-Cookie lines", fix.Headers()))),
		g.Map(fix.Notes, func(note string) g.Node { return h.P(ui.Icon("note"), ui.Text(note)) }),
		g.If(len(fix.Lines) > 0, v.snippetView(id, fix, step+1)),
	}
}

func adviceView(all []remedy.Advice) g.Node {
	if len(all) == 0 {
		return nil
	}
	title := "Choose the Domain"
	if len(all) == 1 {
		title = all[0].Title
	}
	return g.Group{h.H4(g.Text("1. " + title)), g.Map(all, func(a remedy.Advice) g.Node {
		return g.Group{
			h.P(g.If(a.When != "", h.Strong(ui.Text(a.Label()+". "))), ui.Text(a.Rule)),
			g.If(len(a.Domains) > 0, h.Ul(g.Map(a.Domains, func(d remedy.Domain) g.Node { return h.Li(h.Class("facts"), ui.Code(d.Host), ui.Dim(d.Advice)) }))),
			g.If(a.Sibling != "", h.P(ui.Dim(a.Sibling))),
		}
	})}
}

func (v *Views) snippetView(id fixID, fix *remedy.Fix, step int) g.Node {
	shown := cmp.Or(v.snippets[id], id.server)
	view := g.Group{h.Div(h.Class("row"), h.H4(g.Textf("%d. Send them from", step)), v.snippetPicker(id, shown))}
	if shown == nil {
		return view
	}
	if trap := remedy.Trap(shown); trap != "" {
		view = append(view, h.P(h.Data("fix", "trap"), ui.Icon("warning"), ui.Text(trap)))
	}
	snippet, err := fix.Snippet(shown)
	if err != nil {
		return append(view, h.P(ui.Dim("No code, because "+err.Error()+".")))
	}
	return append(view, h.Div(h.Data("fix", "code"), v.kit.Copyable(snippetID{id, shown}, "the "+shown.Name+" code", snippet.Code)))
}

func (v *Views) snippetPicker(id fixID, shown *stack.Stack) g.Node {
	pick := func(value string) { v.snippets[id] = stack.Find(value) }
	options := g.Group{g.If(id.server == nil, h.Option(h.Value(""), g.Text("Choose a server…")))}
	for _, s := range stack.All {
		if remedy.HasSnippet(s) || s == id.server {
			options = append(options, h.Option(h.Value(s.ID), g.If(s == shown, h.Selected()), g.Text(s.Name)))
		}
	}
	return h.Select(v.kit.OnInput("snippet", id, pick), ui.Label("Server to show code for"), options)
}
