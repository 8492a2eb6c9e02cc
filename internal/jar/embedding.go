package jar

import (
	"slices"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

const mostEmbedded = 50

// embedding is a file's latest page, and the other sites that it has loaded in frames.
type embedding struct {
	top   rfc6265.URL
	sites []string
}

// locate puts a request back in its frame. A file shows a frame's calls to its own site as if the frame were the page.
func (m *embedding) locate(e *record.Entry) {
	site := rfc6265.Site(e.URL.Host)
	switch isEmbedded := slices.Contains(m.sites, site); {
	case len(e.Frames) == 0:
		*m = embedding{top: e.URL}
	// Sec-Fetch-Site covers the redirects that led here too, which cookies ignore.
	case e.CrossSite && e.StorageAccess == "" && m.isWithinTopSite(e):
		e.CrossSite, e.Frames = false, []rfc6265.URL{m.top}
	case isEmbedded && !e.CrossSite:
		e.CrossSite, e.Frames = true, []rfc6265.URL{m.top, e.URL}
	case !isEmbedded && m.isForeignFrame(e) && len(m.sites) < mostEmbedded:
		m.sites = append(m.sites, site)
	}
}

func (m *embedding) isWithinTopSite(e *record.Entry) bool {
	site := rfc6265.Site(e.URL.Host)
	return m.top.Scheme == e.URL.Scheme && site == rfc6265.Site(m.top.Host) && site == rfc6265.Site(e.Frames[0].Host)
}

func (m *embedding) isForeignFrame(e *record.Entry) bool {
	return e.CrossSite && e.Mode == "navigate" && m.top.Host != "" && rfc6265.Site(e.URL.Host) != rfc6265.Site(m.top.Host)
}
