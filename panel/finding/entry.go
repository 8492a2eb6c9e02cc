package finding

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/report"
	"cookieclash/panel/ui"
)

// heading folds and unfolds its entry. Folding only hides the parts of class "extra", so scripts still find them.
func (v *Views) heading(id any, tone report.Tone, title g.Node) g.Node {
	return h.H3(v.kit.Expander("unfold", id, ui.Icon(string(tone)), h.Span(title)))
}

func (v *Views) entryClass(id any) g.Node {
	return g.Group{h.Class("conflict"), g.If(!v.kit.Expanded("unfold", id), h.Data("folded", ""))}
}

// extraUnless ends the class of a part that only some entries show while folded.
func extraUnless(shown bool) string {
	if shown {
		return ""
	}
	return " extra"
}
