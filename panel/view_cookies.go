package panel

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

func (p *Panel) cookiesView() g.Node {
	site, rows, chosen := p.tableSite(), p.tableRows(), p.chosenCookies()
	var list g.Node
	switch {
	case len(site.cookies) == 0:
		list = blankView("No cookies on "+site.name+".", "Add one with “New”, or import a file in Files.")
	case len(rows) == 0:
		list = blankView("No cookie matches.", "The search covers names, values and every attribute.")
	default:
		list = p.cookieTable(site, rows, len(chosen))
	}
	return g.Group{
		p.accessWarning(),
		h.Div(h.ID("table-tools"), h.Class("caption"),
			p.sitePicker(site),
			h.Input(h.Type("search"), h.Class("grow"), h.Value(p.table.search), h.Placeholder("Search "+site.name), label("Search all fields"),
				p.onInput("search", nil, func(value string) { p.table.search = value })),
			h.Label(h.Class("field"), p.checkbox("hide-values", nil, p.hidesValues(), p.setHideValues), g.Text("Hide values")),
			p.button("new", nil, func() { p.edit(nil, p.newCookie(site)) }, h.Class("quiet"), g.Text("New")),
		),
		h.Div(h.ID("split"), h.Class("split"), h.Div(h.ID("list"), h.Class("list"), list), p.paneView()),
		g.Iff(len(chosen) > 0, func() g.Node { return p.bulkBar(chosen) }),
	}
}

func (p *Panel) setHideValues(hide bool) { p.changeSettings(func(s *settings) { s.hideValues = hide }) }

// sitePicker offers the other sites that the page calls, when they have cookies.
func (p *Panel) sitePicker(shown *siteState) g.Node {
	sites := slices.DeleteFunc(slices.Clone(p.sites), func(s *siteState) bool { return len(s.cookies) == 0 && s != shown && s.name != p.site })
	return g.If(len(sites) > 1, h.Select(label("Site"), p.onInput("table-site", nil, func(name string) { p.table = table{site: name} }),
		g.Map(sites, func(s *siteState) g.Node {
			return h.Option(h.Value(s.name), g.If(s == shown, h.Selected()), text(s.name))
		})))
}

func (p *Panel) cookieTable(site *siteState, rows []rfc6265.Cookie, chosen int) g.Node {
	inConflict := map[rfc6265.Key]bool{}
	for _, conflict := range p.diagnosed(site).conflicts {
		for _, cookie := range conflict.Carried() {
			inConflict[cookie.Key] = true
		}
	}
	// Tab stops at one row, and the arrow keys reach the others.
	stop := max(0, slices.IndexFunc(rows, func(c rfc6265.Cookie) bool { return p.isOpened(c.Key) }))
	body := make(g.Group, len(rows))
	for i := range rows {
		body[i] = p.cookieRow(rows, i, inConflict[rows[i].Key], i == stop)
	}
	return h.Table(label("Cookies of "+site.name),
		h.THead(h.Tr(
			h.Td(p.checkbox("choose-all", nil, chosen == len(rows), func(all bool) { p.table.choose(rows, all) }, label("Select all shown"))),
			g.Map(columns, p.columnHeader),
		)),
		h.TBody(body),
	)
}

func (p *Panel) columnHeader(c *column) g.Node {
	order, arrow := "none", ""
	if p.table.sortedBy == c {
		if order, arrow = "ascending", " ▲"; p.table.descending {
			order, arrow = "descending", " ▼"
		}
	}
	return h.Th(h.Aria("sort", order), p.button("sort", c, func() { p.table.sortBy(c) }, g.Text(c.title), dim(arrow)))
}

func (p *Panel) isOpened(key rfc6265.Key) bool {
	return p.table.opened != nil && *p.table.opened == key
}

// rowLook is all that a row is drawn from.
type rowLook struct {
	cookie                                                  rfc6265.Cookie
	value                                                   string
	inConflict, tabStop, chosen, opened, focused, protected bool
}

func (p *Panel) cookieRow(rows []rfc6265.Cookie, at int, inConflict, tabStop bool) g.Node {
	cookie := &rows[at]
	id := p.controls.id("row", cookie.Key)
	choose := p.onInput("choose", cookie.Key, func(value string) {
		p.table.chooseRow(rows, at, strings.HasPrefix(value, "true"), strings.HasSuffix(value, "shift"))
	})
	open := p.onInput("open", cookie.Key, func(string) { p.table.opened, p.table.draft = &cookie.Key, nil })
	look := rowLook{
		cookie: *cookie, value: p.shortValue(cookie.Value, 60), inConflict: inConflict, tabStop: tabStop,
		chosen: p.table.chosen[cookie.Key], opened: p.isOpened(cookie.Key), protected: p.isProtected(cookie.Key),
	}
	look.focused = look.opened && p.focus == "row"
	if p.controls.unchanged(id, look) {
		return h.Tr(h.ID(id), h.Data("unchanged", ""))
	}
	skipped := g.If(!look.tabStop, h.TabIndex("-1"))
	cells := g.Group{
		h.Td(h.Input(h.Type("checkbox"), g.If(look.chosen, h.Checked()), skipped, label("Select "+describe.Label(cookie.Key)), choose)),
		h.Td(h.Button(h.Type("button"), open, skipped, g.If(look.focused, p.focusOnce("row")),
			h.Span(text(describe.Name(cookie.Name))), g.If(look.inConflict, tag("stale", "conflict")), g.If(look.protected, tag("", "protected")))),
		h.Td(text(look.value)),
	}
	for _, column := range columns[2:] {
		cells = append(cells, h.Td(text(words.Shorten(column.text(p, cookie), 60))))
	}
	return h.Tr(h.ID(id), g.If(look.opened, h.Aria("current", "true")), cells)
}

func (p *Panel) bulkBar(chosen []rfc6265.Cookie) g.Node {
	doomed := p.unprotected(chosen)
	protect := map[bool]string{true: "Protect", false: "Unprotect"}[len(doomed) > 0]
	summary := words.Number(len(chosen)) + " selected"
	if spared := len(chosen) - len(doomed); spared > 0 {
		summary += ", " + words.Number(spared) + " protected"
	}
	return h.Div(h.ID("bulk"), h.Class("caption"), h.Span(h.Class("grow"), g.Text(summary)),
		p.button("copy-chosen", nil, func() { p.copyAsJSON(chosen) }, h.Class("quiet"), g.Text("Copy JSON")),
		p.button("protect-chosen", nil, func() { p.protect(chosen, len(doomed) > 0) }, h.Class("quiet"), g.Text(protect)),
		p.changeButton("delete-chosen", nil, func() { p.remove(doomed); p.table.choose(doomed, false) }, h.Class("quiet"), g.If(len(doomed) == 0, h.Disabled()),
			g.Text("Delete "+strconv.Itoa(len(doomed)))),
	)
}
