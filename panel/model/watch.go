package model

import (
	"maps"
	"net/netip"
	"slices"
	"strings"
)

// isLoopback is LOOPBACK in extension/background/watched.js, which acts on these choices.
func isLoopback(site string) bool {
	address, err := netip.ParseAddr(strings.Trim(site, "[]"))
	return site == "localhost" || strings.HasSuffix(site, ".localhost") || err == nil && address.IsLoopback()
}

// Watched reports whether a site's traffic is recorded with DevTools closed.
func (m *Model) Watched(site string) bool {
	if watched, chosen := m.watchChoices().Watched[site]; chosen {
		return watched
	}
	return isLoopback(site)
}

// Traced reports whether the cookie writes of a site's scripts are recorded.
func (m *Model) Traced(site string) bool { return m.watchChoices().Traced[site] }

// WatchedSites lists the watched sites in order. A loopback site is listed once the user has opened it.
func (m *Model) WatchedSites() []string {
	watched := m.watchChoices().Watched
	return slices.DeleteFunc(slices.Sorted(maps.Keys(watched)), func(site string) bool { return !watched[site] })
}

// SetWatched stores the choice. Turning watching off ends tracing too.
func (m *Model) SetWatched(site string, watched bool) {
	m.choose(func(own, inherited watchLists) {
		if own.Watched[site] = watched; !watched {
			unset(own.Traced, inherited.Traced, site)
		}
	})
}

// SetTraced stores the choice. A traced site is watched too.
func (m *Model) SetTraced(site string, traced bool) {
	m.choose(func(own, inherited watchLists) {
		if traced {
			own.Watched[site], own.Traced[site] = true, true
		} else {
			unset(own.Traced, inherited.Traced, site)
		}
	})
}

// Forget ends the watching and tracing of sites, as if the panel had never been opened on them.
// The background then drops their records.
func (m *Model) Forget(sites ...string) {
	m.choose(func(own, inherited watchLists) {
		for _, site := range sites {
			unset(own.Watched, inherited.Watched, site)
			unset(own.Traced, inherited.Traced, site)
			if isLoopback(site) {
				own.Watched[site] = false
			}
		}
	})
}

// unset turns a site off, and keeps its name only where that is needed to override another list.
func unset(own, inherited map[string]bool, site string) {
	if inherited[site] {
		own[site] = false
	} else {
		delete(own, site)
	}
}

func (m *Model) choose(change func(own, inherited watchLists)) {
	m.reportUnsaved(m.changeWatchLists(change))
}

// watchOpened watches the page's site, unless the user has made a choice for it.
func (m *Model) watchOpened() {
	if _, chosen := m.watchChoices().Watched[m.site]; chosen || m.site == "" {
		return
	}
	// The user asked for no change, so a failure shows only as a switch that is off.
	_ = m.changeWatchLists(func(own, _ watchLists) {
		if _, chosen := m.watchChoices().Watched[m.site]; !chosen {
			own.Watched[m.site] = true
		}
	})
}
