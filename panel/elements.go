package panel

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/words"
)

// text is the only way for a name, value or address to reach the page:
// gomponents escapes markup, and hidden characters are spelled out.
func text(s string) g.Node { return g.Text(words.Visible(s)) }

func code(s string) g.Node { return h.Code(text(s)) }

func dim(s string) g.Node { return h.Span(h.Class("dim"), text(s)) }

func tooltip(s string) g.Node { return h.Title(words.Visible(s)) }

func label(s string) g.Node { return h.Aria("label", words.Visible(s)) }

// tag is a word on a coloured ground. The word carries the meaning; the colour only repeats it.
func tag(tone, word string) g.Node { return h.Span(h.Class("tag "+tone), text(word)) }

// icon is "ok", "warning", "problem" or "note". Each has its own shape.
func icon(kind string) g.Node {
	return h.Span(h.Class("icon "+kind), h.Role("img"), h.Aria("label", kind))
}

func banner(kind string, children ...g.Node) g.Node {
	return h.P(h.Class("banner"), icon(kind), g.Group(children))
}

func blankView(headline, advice string, actions ...g.Node) g.Node {
	return h.Div(h.Class("blank"), h.H2(text(headline)), h.P(h.Class("dim"), text(advice)), g.Group(actions))
}

// sentence turns an error's text into one.
func sentence(clause string) string {
	if clause != "" && 'a' <= clause[0] && clause[0] <= 'z' {
		clause = strings.ToUpper(clause[:1]) + clause[1:]
	}
	return strings.TrimSuffix(clause, ".") + "."
}
