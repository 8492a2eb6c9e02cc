package session

import (
	"maps"
	"slices"

	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// seenSite is what any tab's requests have shown of a site.
type seenSite struct {
	hosts []rfc6265.URL
	// banners are the values of its Server and X-Powered-By headers.
	banners []string
}

// learn reports whether a response had a new banner.
func (rec *Recording) learn(exchange *record.Entry) (isNews bool) {
	name := rfc6265.Site(exchange.URL.Host)
	if rec.seen[name] == nil {
		if len(rec.seen) >= mostSites {
			_, inView := rec.viewer.shows()
			maps.DeleteFunc(rec.seen, func(site string, _ *seenSite) bool { return site != inView && !rec.settings.Watched(site) })
		}
		rec.seen[name] = &seenSite{}
	}
	site := rec.seen[name]
	site.hosts = withHost(site.hosts, exchange.URL, mostHosts)
	for _, banner := range exchange.Banners {
		if len(site.banners) < mostBanners && !slices.Contains(site.banners, banner) {
			site.banners, isNews = append(site.banners, banner), true
		}
	}
	return isNews
}

// withHost adds an address to a list that has one for each host.
func withHost(known []rfc6265.URL, u rfc6265.URL, most int) []rfc6265.URL {
	if len(known) >= most || slices.ContainsFunc(known, func(other rfc6265.URL) bool { return other.Host == u.Host }) {
		return known
	}
	u.Path = "/"
	return append(known, u)
}

// GuessStack is the server that the site's cookies and headers suggest, or nil.
func (rec *Recording) GuessStack(s *Site) *known.Stack {
	var banners []string
	if seen := rec.seen[s.name]; seen != nil && s.file == nil {
		banners = seen.banners
	}
	return known.GuessStack(known.Clues{
		CookieNames: words.Distinct(s.cookies, func(c rfc6265.Cookie) string { return c.Name }), Banners: banners,
	})
}
