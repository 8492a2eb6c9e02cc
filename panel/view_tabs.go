package panel

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/diagnose"
	"cookieclash/internal/words"
)

type tab string

const (
	conflictsTab tab = "conflicts"
	cookiesTab   tab = "cookies"
	trafficTab   tab = "traffic"
	filesTab     tab = "files"
	tryTab       tab = "try"
)

func (p *Panel) tabs() g.Node {
	return h.Nav(h.Class("tabs"), h.Aria("label", "Views"),
		p.tabButton(conflictsTab, "Conflicts", p.problemCount()),
		p.tabButton(cookiesTab, "Cookies", len(p.heldOn(p.site))),
		p.tabButton(trafficTab, "Traffic", len(p.traffic.notable)),
		p.tabButton(tryTab, "Try", 0),
		p.tabButton(filesTab, "Files", 0),
	)
}

func (p *Panel) tabButton(which tab, name string, count int) g.Node {
	return p.button("show-"+string(which), nil, func() { p.tab = which }, h.Aria("current", strconv.FormatBool(p.tab == which)),
		g.Text(name), g.If(count > 0, dim(" "+words.Number(count))))
}

func (p *Panel) problemCount() (count int) {
	for _, site := range p.sites {
		count += diagnose.Problems(p.shownFindings(site))
	}
	return count
}
