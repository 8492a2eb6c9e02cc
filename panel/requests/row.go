package requests

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/report"
	"cookieclash/internal/traffic"
	"cookieclash/internal/words"
	"cookieclash/panel/model"
	"cookieclash/panel/ui"
	"cookieclash/panel/widget"
	"cookieclash/rfc6265"
)

func (t *Tab) exchangeView(row *model.Request) g.Node {
	status, tone := strconv.Itoa(row.Status), "dim"
	if row.Status == 0 {
		status = "failed"
	}
	if row.Status == 0 || row.Status >= 400 {
		tone = "bad"
	}
	id := t.kit.ID("exchange", row.FirstID())
	return h.Li(h.ID(id), h.Class("exchange"), h.TabIndex("-1"), g.If(row == t.filter.selected, g.Group{h.Aria("current", "true"), t.kit.FocusOnce("exchange")}),
		h.Div(h.Class("title"),
			h.Span(h.Class(tone), g.Text(status)), ui.Code(row.Method+" "+widget.ShortAddress(row.URL)),
			g.If(row.Count() > 1, ui.Tag("", "×"+words.Number(row.Count()))),
			g.Map(t.model.ProblemsOf(row.Row), func(kind diagnose.Kind) g.Node { return ui.Tag("stale", string(kind)) }),
			h.Span(h.Class("dim time"), g.Text(row.At.In(t.model.Now().Location()).Format("15:04:05"))),
		),
		t.sentView(row),
		g.Map(row.Lines, t.lineView),
	)
}

func (t *Tab) sentView(row *model.Request) g.Node {
	if row.Header == "" {
		return h.P(ui.Dim("Sent no cookies"))
	}
	summary := "Sent " + words.Count(strings.Count(row.Header, ";")+1, "cookie") + ", " + words.Count(len(row.Header), "byte")
	if len(row.Duplicates) > 0 {
		summary += "; more than one " + words.List(words.Distinct(row.Duplicates, describe.Name))
	}
	return t.kit.Fold("sent", row.FirstID(), ui.Dim(summary), func() g.Node {
		return h.Ol(g.Map(traffic.Pairs(row.Header), func(pair rfc6265.Cookie) g.Node {
			return h.Li(h.Class("facts"), ui.Code(describe.Name(pair.Name)), t.kit.ValueSummary(pair.Value), g.If(slices.Contains(row.Duplicates, pair.Name), ui.Tag("stale", "duplicate")))
		}))
	})
}

func (t *Tab) lineView(line *traffic.Line) g.Node {
	tone, effect := report.Effect(line)
	pair := t.kit.HeaderPreview([]rfc6265.Cookie{line.Cookie})
	if line.Attributes != "" {
		pair += ";" + words.Shorten(line.Attributes, 200)
	}
	return h.Div(h.Class("line"), ui.Icon(string(tone)), h.Span(ui.Code(pair), g.Text(" "), h.Span(h.Class("effect"), ui.Text(words.Sentence(effect)))))
}
