package panel

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// sweep is the state of "Purge an old domain".
type sweep struct {
	// scope is nil until the user types one.
	scope  *string
	spared map[rfc6265.Key]bool
}

func (p *Panel) sweepView() g.Node {
	scope := "." + p.site
	if p.sweep.scope != nil {
		scope = *p.sweep.scope
	}
	var all []rfc6265.Cookie
	for _, site := range p.sites {
		all = append(all, site.cookies...)
	}
	domains := words.Distinct(all, func(c rfc6265.Cookie) string { return describe.Domain(c.Key) })
	return g.Group{
		h.Label(h.Class("field"), g.Text("Domain"), h.Input(h.Type("text"), h.Value(scope), h.List("domains"), g.Attr("spellcheck", "false"),
			p.onInput("sweep-scope", nil, func(value string) { p.sweep = sweep{scope: &value} }))),
		h.DataList(h.ID("domains"), g.Map(domains, func(domain string) g.Node { return h.Option(h.Value(domain)) })),
		p.sweepList(strings.TrimSpace(scope), all),
	}
}

func (p *Panel) sweepList(scope string, cookies []rfc6265.Cookie) g.Node {
	domain, wide := strings.CutPrefix(scope, ".")
	domain, err := rfc6265.CanonicalHost(domain)
	if err != nil {
		return h.P(dim("Type a domain such as ." + p.site + ", with no scheme, port or path."))
	}
	if p.siteNamed(rfc6265.Site(domain)) == nil {
		return h.P(dim("This page does not use " + domain + ". Open a page of that site to purge its cookies."))
	}
	cookies = slices.DeleteFunc(cookies, func(c rfc6265.Cookie) bool { return c.Domain != domain || c.HostOnly == wide })
	if len(cookies) == 0 {
		return h.P(dim("No cookie has exactly this scope. A leading dot means cookies that subdomains get too; no dot means host-only ones."))
	}
	chosen := slices.DeleteFunc(p.unprotected(cookies), func(c rfc6265.Cookie) bool { return p.sweep.spared[c.Key] })
	return g.Group{
		h.Ul(h.Class("choices"), g.Map(cookies, p.sweepRow)),
		p.changeButton("purge-domain", nil, func() { p.remove(chosen) }, g.If(len(chosen) == 0, h.Disabled()),
			text("Delete "+words.Count(len(chosen), "cookie")+" on "+scope)),
	}
}

func (p *Panel) sweepRow(cookie rfc6265.Cookie) g.Node {
	choose := func(chosen bool) {
		if p.sweep.spared == nil {
			p.sweep.spared = map[rfc6265.Key]bool{}
		}
		p.sweep.spared[cookie.Key] = !chosen
	}
	protected := p.isProtected(cookie.Key)
	return h.Li(h.ID(p.controls.id("sweep-row", cookie.Key)), h.Label(
		p.checkbox("sweep-choice", cookie.Key, !p.sweep.spared[cookie.Key] && !protected, choose, g.If(protected, h.Disabled())),
		code(describe.Name(cookie.Name)), dim(describe.Scope(cookie.Key)), p.valueSummary(cookie.Value), g.If(protected, tag("", "protected")),
	))
}
