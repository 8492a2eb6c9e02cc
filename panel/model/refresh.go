package model

import (
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

// Update says what a Refresh brought.
type Update struct {
	// Changed is set when the snapshot, the settings or the notable traffic may differ.
	Changed bool
	// Moved is set when the page went to another site.
	Moved bool
	// Requests is set when any request was logged, even a routine one or a repeat.
	Requests bool
	// Backlog is set when further requests wait for the next Refresh.
	Backlog bool
}

// Refresh takes in the browser's news. If that fails, Failure says why.
func (m *Model) Refresh() Update {
	news, err := m.browser.Poll()
	update := Update{Backlog: news.MoreTraffic}
	if err == nil {
		news.Everything = news.Everything || m.failure != nil
		err = m.absorb(&news, &update)
	}
	m.failure = err
	return update
}

func (m *Model) absorb(news *News, update *Update) error {
	// Under first-party isolation the store changes with the site.
	news.Everything = news.Everything || news.Store != m.store
	changed := m.trafficGap != gapOf(news)
	m.rules, m.store, m.trafficGap = news.Rules, news.Store, gapOf(news)
	if m.history == nil {
		m.history = traffic.NewHistory(m.rules)
		m.history.Held = m.heldOn
	}
	changed = changed || news.Everything || news.StorageChanged || news.Page != m.address
	update.Moved = m.follow(news.Page)
	for _, address := range news.Called {
		if u, err := rfc6265.ParseURL(address); err == nil {
			changed = m.meet(u) || changed
		}
	}
	if news.Everything || news.StorageChanged {
		update.Changed = true
		if err := m.editor.LoadSteps(); err != nil {
			return err
		}
		if err := m.loadSettings(); err != nil {
			return err
		}
		m.rejudge()
	}
	read, err := m.readSites(news)
	update.Changed = changed || read
	m.record(news.Traffic, update)
	return err
}

// follow starts afresh when the page moves to another site.
func (m *Model) follow(address string) (moved bool) {
	if address == m.address {
		return false
	}
	page, err := rfc6265.ParseURL(address)
	site := ""
	if err == nil {
		site = rfc6265.Site(page.Host)
	}
	if moved = site != m.site; moved {
		m.sites = nil
	}
	m.address, m.page, m.site = address, page, site
	m.meet(page)
	return moved
}
