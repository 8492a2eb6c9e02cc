package panel

import (
	"slices"

	"cookieclash/internal/diagnose"
	"cookieclash/rfc6265"
)

// An ad-heavy page calls hosts without end; these bounds keep the panel's size level.
const (
	mostSites = 200
	mostHosts = 100
)

// siteState is the latest snapshot of one site.
type siteState struct {
	name string
	// hosts holds one address that was seen for each host.
	hosts   []rfc6265.URL
	cookies []rfc6265.Cookie
	// read is false until the first snapshot, and again once it is out of date.
	read, accessChecked, restricted bool
	// banners are the Server and X-Powered-By values of its responses.
	banners []string
	// findings and conflicts are derived from the rest by diagnosed, on demand.
	findings  []diagnose.Finding
	conflicts []diagnose.Conflict
	judged    bool
	// file is set for a site of an opened file, which has its own clock and cannot be changed.
	file *diagnose.Summary
}

// meet notes that the page uses a host, and reports whether that is news.
func (p *Panel) meet(u rfc6265.URL) bool {
	if p.site == "" {
		return false
	}
	name := rfc6265.Site(u.Host)
	site := p.siteNamed(name)
	if site == nil {
		if len(p.sites) == mostSites {
			return false
		}
		site = &siteState{name: name}
		p.sites = append(p.sites, site)
	}
	if len(site.hosts) == mostHosts || slices.ContainsFunc(site.hosts, func(known rfc6265.URL) bool { return known.Host == u.Host }) {
		return false
	}
	u.Path = "/"
	site.hosts, site.judged = append(site.hosts, u), false
	return true
}

// readSites reads the sites that the news has outdated, in one batch.
func (p *Panel) readSites(news *News) (read bool, err error) {
	for _, domain := range news.ChangedDomains {
		if site := p.siteNamed(rfc6265.Site(domain)); site != nil {
			site.read = false
		}
	}
	var names []string
	for _, site := range p.sites {
		if news.Everything || !site.accessChecked {
			allowed, err := p.browser.HasAccess(site.name)
			if err != nil {
				return false, err
			}
			site.accessChecked, site.restricted = true, !allowed
		}
		if news.Everything || !site.read {
			names = append(names, site.name)
		}
	}
	if len(names) == 0 {
		return false, nil
	}
	cookies, err := p.browser.ReadCookies(names)
	if err == nil {
		p.take(names, cookies)
	}
	return true, err
}

// take replaces the snapshot of the named sites.
func (p *Panel) take(names []string, cookies []rfc6265.Cookie) {
	bySite := map[string][]rfc6265.Cookie{}
	for _, group := range diagnose.BySite(cookies) {
		bySite[rfc6265.Site(group[0].Domain)] = group
	}
	for _, name := range names {
		if site := p.siteNamed(name); site != nil {
			site.cookies, site.read, site.judged = bySite[name], true, false
		}
	}
}

func (p *Panel) scene(site *siteState) *diagnose.Scene {
	return &diagnose.Scene{Rules: p.rules, Now: p.now(), Cookies: site.cookies, Hosts: site.hosts, Stack: p.stackOf(site), Origins: p.history.Origins, Protected: p.settings.protected[p.store]}
}

func (p *Panel) diagnosed(site *siteState) *siteState {
	if !site.judged {
		scene := p.scene(site)
		scene.Deleted = p.deletions()
		site.findings = diagnose.NotesLast(append(scene.Findings(), p.history.Open(site.name, site.cookies)...))
		site.conflicts, site.judged = diagnose.ConflictsOf(site.findings), true
	}
	return site
}

// rejudge drops every diagnosis, after a change to something that they depend on.
func (p *Panel) rejudge() {
	for _, site := range p.sites {
		site.judged = false
	}
}

// heldOn lists a site's cookies, if the site is in view.
func (p *Panel) heldOn(name string) []rfc6265.Cookie {
	if site := p.siteNamed(name); site != nil {
		return site.cookies
	}
	return nil
}

// held finds a cookie in the snapshot.
func (p *Panel) held(key rfc6265.Key) *rfc6265.Cookie {
	cookies := p.heldOn(rfc6265.Site(key.Domain))
	if at := slices.IndexFunc(cookies, func(c rfc6265.Cookie) bool { return c.Key == key }); at >= 0 {
		return &cookies[at]
	}
	return nil
}
