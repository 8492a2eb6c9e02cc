package panel

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/words"
)

// Render draws the whole interface as HTML.
func (p *Panel) Render() string {
	clear(p.controls.looks)
	return p.RenderChanges()
}

// RenderChanges is Render for a page that shows the last drawing. An element
// that is the same as there comes empty, marked data-unchanged.
func (p *Panel) RenderChanges() string {
	p.controls.beginDrawing()
	var html strings.Builder
	// Writing to a strings.Builder cannot fail.
	_ = g.Group{h.Header(h.H1(h.Class("unseen"), g.Text("Cookie Clash")), p.toolbar(), p.settingsWarning(), p.noticeView()), p.content()}.Render(&html)
	p.focus, p.undrawn, p.drawnAt = "", false, p.now()
	return html.String()
}

func (p *Panel) toolbar() g.Node {
	return h.Div(h.Class("toolbar"), p.tabs(), h.Span(h.Class("grow")),
		g.Iff(p.site != "", func() g.Node { return p.serverPicker(p.sites[0]) }), p.undoButton())
}

func (p *Panel) undoButton() g.Node {
	step, found := p.lastStep()
	return p.changeButton("undo", nil, func() {
		if found {
			p.undo(step)
		}
	}, h.Class("quiet"), g.If(!found, h.Disabled()), g.If(found, tooltip("Undo: "+step.Label)), g.Text("Undo"))
}

func (p *Panel) content() g.Node {
	var view g.Node
	switch {
	case p.failure != nil:
		view = blankView("The cookies could not be read.", sentence(p.failure.Error()),
			p.button("retry", nil, func() { p.Refresh() }, g.Text("Try again")))
	case p.tab == trafficTab:
		view = p.trafficView()
	case p.tab == filesTab:
		view = p.filesView()
	case p.site == "":
		view = p.noCookiesView()
	case p.tab == cookiesTab:
		view = p.cookiesView()
	case p.tab == tryTab:
		view = p.tryView()
	default:
		view = p.conflictsView()
	}
	return h.Main(h.ID(string(p.tab)), h.TabIndex("0"), view)
}

func (p *Panel) noCookiesView() g.Node {
	page := "This page"
	if scheme, _, found := strings.Cut(p.address, ":"); found {
		page = "This " + words.Shorten(scheme, 30) + ": page"
	}
	return blankView(page+" has no cookies.", "Open an http or https page in this tab.")
}
