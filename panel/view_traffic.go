package panel

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/traffic"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// rowsAtOnce keeps a repaint short while requests pour in.
const rowsAtOnce = 40

// trafficFilter is the state of the Traffic view.
type trafficFilter struct {
	all bool
	// more is how many rows the user asked for beyond the first.
	more     int
	selected *logRow
}

func (p *Panel) trafficView() g.Node {
	if p.trafficGap == outsideDevTools {
		return blankView("Traffic needs DevTools.", "Open DevTools on the page, and select the Cookie Clash tab there.")
	}
	if p.trafficGap == firefoxSilent {
		return blankView("Firefox has reported no request yet.", "Reload the page. If this stays empty, open the Network tab once: some releases report nothing until then.")
	}
	rows := p.traffic.newestFirst(p.filter.all)
	shown := min(len(rows), max(rowsAtOnce+p.filter.more, slices.Index(rows, p.filter.selected)+1))
	return g.Group{
		h.Div(h.ID("traffic-filter"), h.Class("caption"),
			h.Label(h.Class("field grow"), p.checkbox("all-requests", nil, p.filter.all, func(all bool) { p.filter.all = all }), g.Text("Show all requests")),
			p.button("clear-traffic", nil, func() { p.traffic, p.filter = trafficLog{}, trafficFilter{all: p.filter.all} }, h.Class("quiet"), g.Text("Clear")),
		),
		g.If(len(rows) == 0, blankView("No cookie traffic yet.", "Requests that change cookies or have a problem appear here, from the moment DevTools opens. Log in or reload to see some.")),
		h.Ol(h.ID("exchanges"), g.Map(rows[:shown], p.exchangeView)),
		g.If(len(rows) > 0, h.P(h.ID("traffic-end"), h.Class("row end"),
			g.If(shown < len(rows), p.button("more-traffic", nil, func() { p.filter.more = shown }, g.Text("Show older"))),
			dim("Newest first. The latest "+words.Number(keptRows)+" such rows are kept, and "+words.Number(keptRows)+" routine ones."),
		)),
	}
}

func (p *Panel) exchangeView(row *logRow) g.Node {
	status, tone := strconv.Itoa(row.Status), "dim"
	if row.Status == 0 {
		status = "failed"
	}
	if row.Status == 0 || row.Status >= 400 {
		tone = "bad"
	}
	id := p.controls.id("exchange", row.firstID)
	return h.Li(h.ID(id), h.Class("exchange"), h.TabIndex("-1"), g.If(row == p.filter.selected, g.Group{h.Aria("current", "true"), p.focusOnce("exchange")}),
		h.Div(h.Class("title"),
			h.Span(h.Class(tone), g.Text(status)), code(row.Method+" "+shortAddress(row.URL)),
			g.If(row.count > 1, tag("", "×"+words.Number(row.count))),
			g.Map(p.problemsOf(row.Row), func(kind diagnose.Kind) g.Node { return tag("stale", string(kind)) }),
			h.Span(h.Class("dim time"), g.Text(row.At.In(p.now().Location()).Format("15:04:05"))),
		),
		p.sentView(row),
		g.Map(row.Lines, func(line *diagnose.Line) g.Node { return p.lineView(row, line) }),
	)
}

func shortAddress(u rfc6265.URL) string {
	u.Path = words.Shorten(u.Path, 80)
	return strings.TrimPrefix(u.String(), "https://")
}

func (p *Panel) sentView(row *logRow) g.Node {
	if row.Header == "" {
		return h.P(dim("Sent no cookies"))
	}
	summary := "Sent " + words.Count(strings.Count(row.Header, ";")+1, "cookie") + ", " + words.Count(len(row.Header), "byte")
	if len(row.Duplicates) > 0 {
		summary += "; more than one " + words.List(words.Distinct(row.Duplicates, describe.Name))
	}
	return p.fold("sent", row.firstID, dim(summary), func() g.Node {
		return h.Ol(g.Map(traffic.Pairs(row.Header), func(pair rfc6265.Cookie) g.Node {
			return h.Li(h.Class("facts"), code(describe.Name(pair.Name)), p.valueSummary(pair.Value), g.If(slices.Contains(row.Duplicates, pair.Name), tag("stale", "duplicate")))
		}))
	})
}

func (p *Panel) lineView(row *logRow, line *diagnose.Line) g.Node {
	effect, tone := describe.Effect(&line.Outcome), "ok"
	switch {
	case line.Effect == rfc6265.Refused:
		tone = "problem"
	case line.Corrected:
		effect += "; a later request carried it, although the usual rules refuse it"
	case line.Unsure && line.Effect == rfc6265.DeletedNothing:
		effect, tone = "deleted the one on "+describe.Scope(line.Cookie.Key)+", if there was one", "note"
	case line.Effect == rfc6265.DeletedNothing:
		tone = "note"
	case p.isMissing(row, line):
		effect, tone = "should be on "+describe.Scope(line.Cookie.Key)+", but the browser does not hold it. The request may have omitted credentials, or something deleted it since", "warning"
	}
	pair := p.headerPreview([]rfc6265.Cookie{line.Cookie})
	if line.Attributes != "" {
		pair += ";" + words.Shorten(line.Attributes, 200)
	}
	return h.Div(h.Class("line"), icon(tone), h.Span(code(pair), g.Text(" "), h.Span(h.Class("effect"), text(sentence(effect)))))
}

// isMissing checks a prediction that nothing seen since accounts for against the real jar.
func (p *Panel) isMissing(row *logRow, line *diagnose.Line) bool {
	site, key := p.siteNamed(rfc6265.Site(row.URL.Host)), line.Cookie.Key
	if site == nil || site.restricted || p.history.Origins[key].Exchange != row.ID || line.Cookie.Expired(p.now()) {
		return false
	}
	return p.held(key) == nil && p.deletions()[key].Before(row.At)
}

// originLink leads to the response that set a cookie, where one was seen.
func (p *Panel) originLink(subject any, cookie *rfc6265.Cookie) g.Node {
	origin, seen := (&diagnose.Scene{Origins: p.history.Origins}).OriginOf(cookie)
	if !seen {
		return nil
	}
	return p.exchangeLink(subject, origin.Exchange, "set by "+shortAddress(origin.URL))
}

func (p *Panel) exchangeLink(subject any, id int, caption string) g.Node {
	row := p.traffic.find(id)
	if row == nil {
		return nil
	}
	return p.button("show-exchange", subject, func() { p.tab, p.filter.selected, p.focus = trafficTab, row, "exchange" }, h.Class("link"), text(caption))
}
