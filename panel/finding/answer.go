package finding

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/report"
	"cookieclash/panel/model"
	"cookieclash/panel/ui"
)

// Answer is the sentence that a developer with a 401 came for, and the buttons
// that act on it. The panel and the popup both show it, for a live site.
func (v *Views) Answer(site *model.Site, account *report.Site) g.Node {
	answer, running := account.Answer(), v.model.Experiment().Running()
	return h.Div(h.Class("answer"),
		h.H2(ui.Icon(string(answer.Tone)), ui.Text(answer.Headline)),
		g.Iff(!running, func() g.Node { return v.oneClick(site, account, answer.Detail) }),
		g.Iff(!running && site.Name() == v.model.SiteName(), v.cureView),
		g.Iff(!running, func() g.Node { return v.findButton(site, account) }),
		v.experimentView(site),
	)
}

func (v *Views) oneClick(site *model.Site, account *report.Site, detail string) g.Node {
	click, action := v.model.OneClick(site), "purge"
	if click.Basis == "" {
		return g.If(detail != "", h.P(h.Class("dim"), ui.Text(detail)))
	}
	if account.Name != v.model.SiteName() {
		action = "purge-site"
	}
	return step(v.kit.ChangeButton(action, account.Name, func() { v.model.Purge(click) }, h.Class("primary"), h.Data("basis", string(click.Basis)), g.Text(click.Action())),
		click.Consequence())
}

// step is a button, with what it would do.
func step(button g.Node, consequence string) g.Node {
	return h.Div(h.Class("step"), button, h.P(h.Class("dim"), ui.Text(consequence)))
}

func (v *Views) cureView() g.Node {
	cure := v.model.Cure()
	if cure == nil {
		return nil
	}
	tone, sentence := cure.Sentence()
	return h.Div(h.ID("cure"), h.Class("cure"),
		h.P(h.Role("status"), ui.Icon(string(tone)), ui.Text(sentence+" "),
			g.If(!cure.Proven(), v.kit.Button("reload", nil, func() { v.model.Reload(cure) }, g.Text("Reload")))),
		g.If(len(cure.Swap) > 0, step(v.kit.ChangeButton("swap", nil, func() { v.model.Swap(cure) }, h.Class("primary"), g.Text("Swap")), cure.SwapConsequence())),
	)
}
