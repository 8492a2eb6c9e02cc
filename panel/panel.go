// Package panel holds the state, actions and views of the Cookie Clash
// interface. It knows the browser only through an interface, so it builds and
// tests natively.
//
// Data flows one way: Refresh reads a snapshot, Render draws it, and an action
// changes the browser, which the next snapshot shows.
package panel

import (
	"slices"
	"time"

	"cookieclash/internal/change"
	"cookieclash/internal/diagnose"
	"cookieclash/rfc6265"
)

// Panel is one open interface. Its methods must not run concurrently.
type Panel struct {
	browser Browser
	editor  change.Editor
	now     func() time.Time
	rules   rfc6265.Rules

	// address is the page's, and site is empty when such a page has no cookies.
	address, site string
	store         string
	page          rfc6265.URL
	// sites holds the page's own site first, then those that it calls.
	sites []*siteState
	// failure is why the last snapshot could not be read.
	failure error

	ownSteps map[string]bool

	history    *diagnose.History
	traffic    trafficLog
	trafficGap trafficGap
	settings   settings

	tab    tab
	filter trafficFilter
	files  fileState
	table  table
	trial  trial
	// focus names the element that takes the keyboard at the next drawing.
	focus    string
	controls controls
	// undrawn is set when news has changed the panel since drawnAt.
	undrawn  bool
	drawnAt  time.Time
	unfolded map[any]bool
	notice   notice
	sweep    sweep
}

// New returns a panel that is empty until the first Refresh.
func New(browser Browser, now func() time.Time) *Panel {
	return &Panel{
		browser: browser, now: now, editor: change.Editor{Browser: browser, Now: now},
		ownSteps: map[string]bool{}, unfolded: map[any]bool{}, tab: conflictsTab,
	}
}

// catchUpDrawing is how often the panel draws while it works through a backlog of requests.
const catchUpDrawing = 300 * time.Millisecond

// Refresh takes in the browser's news, and reports whether to draw again.
func (p *Panel) Refresh() bool {
	recovering := p.failure != nil
	news, err := p.browser.Poll()
	changed := false
	if err == nil {
		news.Everything = news.Everything || recovering
		changed, err = p.absorb(&news)
	}
	p.failure = err
	p.undrawn = p.undrawn || changed
	catchingUp := news.MoreTraffic && p.now().Sub(p.drawnAt) < catchUpDrawing
	return p.undrawn && !catchingUp || err != nil
}

func (p *Panel) absorb(news *News) (changed bool, err error) {
	// Under first-party isolation the store changes with the site.
	news.Everything = news.Everything || news.Store != p.store
	changed = p.trafficGap != gapOf(news)
	p.rules, p.store, p.trafficGap = news.Rules, news.Store, gapOf(news)
	if p.history == nil {
		p.history = diagnose.NewHistory(p.rules)
		p.history.Held = p.heldOn
	}
	changed = changed || news.Everything || news.StorageChanged || news.Page != p.address
	p.follow(news.Page)
	for _, address := range news.Called {
		if u, err := rfc6265.ParseURL(address); err == nil {
			changed = p.meet(u) || changed
		}
	}
	if news.Everything || news.StorageChanged {
		if err = p.editor.LoadSteps(); err != nil {
			return true, err
		}
		if err = p.loadSettings(); err != nil {
			return true, err
		}
		p.rejudge()
	}
	read, err := p.readSites(news)
	recorded := p.record(news.Traffic)
	return changed || read || recorded, err
}

// follow starts afresh when the page moves to another site.
func (p *Panel) follow(address string) {
	if address == p.address {
		return
	}
	page, err := rfc6265.ParseURL(address)
	site := ""
	if err == nil {
		site = rfc6265.Site(page.Host)
	}
	if site != p.site {
		p.sites, p.sweep, p.table = nil, sweep{}, table{}
	}
	p.address, p.page, p.site = address, page, site
	p.meet(page)
}

func (p *Panel) siteNamed(name string) *siteState {
	if at := slices.IndexFunc(p.sites, func(s *siteState) bool { return s.name == name }); at >= 0 {
		return p.sites[at]
	}
	return nil
}
