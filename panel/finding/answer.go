package finding

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/report"
	"cookieclash/panel/ui"
)

// Answer is the sentence that a developer with a 401 came for, and the button
// that acts on it. The panel and the popup both show it, for a live site.
func (v *Views) Answer(account *report.Site) g.Node {
	answer, purge, action := account.Answer(), account.Purge(), "purge"
	if account.Name != v.model.SiteName() {
		action = "purge-site"
	}
	return h.Div(h.Class("answer"),
		h.H2(ui.Icon(string(answer.Tone)), ui.Text(answer.Headline)),
		g.If(len(purge) > 0, v.kit.ChangeButton(action, account.Name, func() { v.model.Remove(purge) }, h.Class("primary"), g.Text(purge.Action()))),
		g.If(answer.Detail != "", h.P(h.Class("dim"), ui.Text(answer.Detail))),
	)
}
