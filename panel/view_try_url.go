package panel

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// tryURL shows what an address gets, after the tried lines if they concern its site.
func (p *Panel) tryURL(r *rehearsal) g.Node {
	to, err := p.trial.to.url(p.page)
	if err != nil {
		return inputProblem(err)
	}
	site, caveat := p.trialSite(to.Host), p.siteCaveat("to", to.Host)
	if site == nil {
		return caveat
	}
	cookies, lead := site.cookies, "Opened from the address bar"
	if r != nil && r.site == site {
		cookies, lead = r.jar.Cookies(site.name, p.now()), lead+" after the lines above"
	}
	var carried []rfc6265.Cookie
	var sent, withheld g.Group
	for _, cookie := range cookies {
		if reasons := p.rules.Withholds(cookie, rfc6265.Request{URL: to}, p.now()); reasons != nil {
			withheld = append(withheld, trialRow(&cookie, h.Span(text("because "+describe.Because(reasons)))))
			continue
		}
		carried = append(carried, cookie)
		sent = append(sent, h.Li(h.Class("facts"), dim(strconv.Itoa(len(carried))), code(describe.Name(cookie.Name)), dim(describe.Scope(cookie.Key)), p.valueSummary(cookie.Value)))
	}
	return g.Group{
		caveat,
		h.P(text(lead + ", " + words.Shorten(to.String(), 100) + " gets " + words.Count(len(carried), "cookie") + ".")),
		g.If(len(sent) > 0, g.Group{h.Ol(h.ID("try-sent"), sent), p.trialHeader(site, carried)}),
		g.If(len(withheld) > 0, g.Group{h.H3(g.Text("Held back")), h.Ul(h.ID("try-withheld"), withheld)}),
	}
}

// trialHeader previews a header, and marks each name that it repeats.
func (p *Panel) trialHeader(site *siteState, carried []rfc6265.Cookie) g.Node {
	if len(carried) == 0 {
		return h.P(h.Class("header"), g.Text("No Cookie header"))
	}
	counts := map[string]int{}
	var repeated []string
	for _, cookie := range carried {
		if counts[cookie.Name]++; counts[cookie.Name] == 2 {
			repeated = append(repeated, cookie.Name)
		}
	}
	slices.Sort(repeated)
	return h.Div(
		h.P(h.Class("header"), code("Cookie: "+p.headerPreview(carried))),
		g.Map(repeated, func(name string) g.Node {
			remark := " " + describe.Name(name) + " is sent " + words.Times(counts[name]) + "."
			if server := p.stackOf(site); server != nil {
				if winner := server.Reads(carried, name); winner >= 0 {
					remark += " " + server.Name + " reads " + describe.Label(carried[winner].Key) + "."
				}
			}
			return h.P(tag("stale", "duplicate"), text(remark))
		}),
	)
}
