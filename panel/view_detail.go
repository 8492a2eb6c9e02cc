package panel

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/decode"
	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// paneView is the editor, or the details of the opened cookie.
func (p *Panel) paneView() g.Node {
	var title string
	var content g.Node
	closePane := func() { p.table.opened = nil }
	switch {
	case p.table.draft != nil:
		title, content = p.table.draft.title(), p.editorView(p.table.draft)
		closePane = func() { p.table.draft, p.focus = nil, "row" }
	case p.table.opened != nil && p.held(*p.table.opened) != nil:
		title, content = describe.Name(p.table.opened.Name), p.detailView(*p.held(*p.table.opened))
	default:
		return nil
	}
	return h.Section(h.ID("pane"), h.Class("pane"), label("Details"),
		h.Div(h.ID("pane-title"), h.Class("caption"), h.H2(h.Class("grow"), text(title)),
			p.button("close-pane", nil, closePane, h.Class("quiet"), label("Close"), g.Text("✕"))),
		content,
	)
}

func (p *Panel) detailView(cookie rfc6265.Cookie) g.Node {
	protected := p.isProtected(cookie.Key)
	one := []rfc6265.Cookie{cookie}
	lifetime := "ends with the browser session"
	if !cookie.Expires.IsZero() {
		lifetime = "expires " + p.expiryText(&cookie) + " (in " + words.Duration(cookie.Expires.Sub(p.now())) + ")"
	}
	return h.Div(h.ID("detail"), h.Class("form"),
		h.Div(h.Class("actions"),
			p.button("edit", nil, func() { p.edit(&cookie, cookie) }, h.Class("link"), g.Text("Edit")),
			p.button("duplicate", nil, func() { p.edit(nil, cookie) }, h.Class("link"), g.Text("Duplicate")),
			p.button("copy-value", nil, func() { p.copy("the value", cookie.Value) }, h.Class("link"), g.Text("Copy value")),
			p.button("protect", nil, func() { p.protect(one, !protected) }, h.Class("link"), g.If(protected, g.Text("Unprotect")), g.If(!protected, g.Text("Protect"))),
			g.If(!protected, p.changeButton("delete-cookie", nil, func() { p.removeNamed(one) }, h.Class("link"), g.Text("Delete"))),
		),
		h.P(code(describe.Scope(cookie.Key)), dim(" "+strings.Join([]string{
			scopeNote(&diagnose.Whole{Key: cookie.Key, Parts: one}), words.Count(sizeOf(&cookie), "byte"), lifetime,
		}, " · ")+" "), p.originLink("detail", &cookie)),
		p.valueView(&cookie),
	)
}

// valueView shows a value decoded first, since the raw text of a token says little.
func (p *Panel) valueView(cookie *rfc6265.Cookie) g.Node {
	if p.hidesValues() || cookie.Value == "" {
		return h.P(p.valueSummary(cookie.Value))
	}
	raw := []decode.Reading{{Title: "Value", Text: cookie.Value}}
	for _, whole := range diagnose.Wholes(p.tableSite().cookies) {
		if chunks := whole.Chunks(); len(chunks) > 1 && slices.ContainsFunc(chunks, func(c rfc6265.Cookie) bool { return c.Key == cookie.Key }) {
			raw = []decode.Reading{{Title: "Joined from " + describe.Names(chunks), Text: whole.Value()}, {Title: "This chunk", Text: cookie.Value}}
		}
	}
	_, isToken := decode.JWT(raw[0].Text)
	return g.Group{
		g.If(isToken, h.P(p.valueSummary(raw[0].Text))),
		g.Map(append(decode.Readings(raw[0].Text), raw...), func(r decode.Reading) g.Node {
			return h.Div(h.Class("reading"), h.H3(text(r.Title)), p.copyable(r.Title, "the text", r.Text))
		}),
	}
}

func (p *Panel) copyAsJSON(cookies []rfc6265.Cookie) {
	json, _, err := cookiefile.Write(cookiefile.EditorJSON, cookies, cookiefile.Options{Rules: p.rules, Now: p.now()})
	if err != nil {
		p.notice = failureNotice(err)
		return
	}
	p.copy(words.Count(len(cookies), "cookie")+" as JSON", json)
}
