package diagnose

import (
	"maps"
	"slices"
	"time"

	"cookieclash/rfc6265"
)

// Both are above what a browser holds, and keep a day of one-time cookies from filling memory.
const (
	mostNames        = 4000
	mostNamesOfASite = 400
)

// Forget tells the model that the user deleted a cookie.
func (h *History) Forget(key rfc6265.Key) {
	h.jar.Delete(key)
	clear(h.lastSent)
}

// trim drops half of a site's names, or of all, when there are too many: those unseen for longest.
func (h *History) trim(site string) {
	if len(h.lastSent) > mostNames {
		clear(h.lastSent)
	}
	if len(h.names) <= mostNames && h.namesOfSite[site] <= mostNamesOfASite {
		return
	}
	byAge := slices.Collect(maps.Keys(h.names))
	if len(h.names) <= mostNames {
		byAge = slices.DeleteFunc(byAge, func(key siteName) bool { return key.site != site })
	}
	slices.SortFunc(byAge, func(a, b siteName) int { return h.names[a].touched - h.names[b].touched })
	sites := map[string]bool{}
	for _, old := range byAge[:len(byAge)/2] {
		if h.names[old].touched == h.exchanges {
			break
		}
		h.drop(old)
		sites[old.site] = true
	}
	for site := range sites {
		for _, cookie := range h.jar.Cookies(site, time.Time{}) {
			if h.names[siteName{site, cookie.Name}] == nil {
				h.jar.Delete(cookie.Key)
				delete(h.Origins, cookie.Key)
			}
		}
	}
}

func (h *History) drop(key siteName) {
	if h.replay != nil {
		h.replay.sawDropped(h.names[key])
	}
	delete(h.names, key)
	if h.namesOfSite[key.site]--; h.namesOfSite[key.site] == 0 {
		delete(h.namesOfSite, key.site)
	}
}
