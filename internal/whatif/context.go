package whatif

import (
	"slices"
	"strings"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// mostRemembered bounds the frames of a page, and the redirects that are under way.
const mostRemembered = 100

// context works out which documents stand above each request. A diagnosis needs only to know whether they are on the
// request's own site, which is all that it takes from a file. A move needs their origins.
type context struct {
	top rfc6265.URL
	// frames has, for each origin that the page has loaded in a frame, the documents down to that one.
	frames map[Origin][]rfc6265.URL
	// redirects has the step that leads to each address.
	redirects map[rfc6265.URL]*step
}

func isStandIn(u rfc6265.URL) bool { return strings.HasSuffix(u.Host, ".invalid") }

func (c *context) locate(row *record.Entry) *step {
	if c.redirects == nil || len(c.redirects) > mostRemembered {
		c.redirects = map[rfc6265.URL]*step{}
	}
	s, from := &step{request: row.Request, hasContext: true}, c.redirects[row.URL]
	s.isFrame = row.Destination == "iframe" || row.Destination == "frame" || row.Live != nil && row.Live.Type == "sub_frame"
	if delete(c.redirects, row.URL); from != nil {
		const mostHops = 20
		s.via = slices.Concat(from.via[max(0, len(from.via)-mostHops):], []rfc6265.URL{from.request.URL})
	}
	if row.Live == nil {
		c.locateInFile(s, row, from)
	}
	if row.Location.Host != "" && row.Status/100 == 3 {
		c.redirects[row.Location] = s
	}
	return s
}

func (c *context) locateInFile(s *step, row *record.Entry, from *step) {
	isPage := len(row.Frames) == 0 && (row.Destination != "" || row.Mode != "cors")
	switch asker := askerOf(row); {
	// A redirect keeps its context, though it may lose the headers that show it.
	case from != nil:
		s.request.Frames, s.request.Initiator, s.hasContext = from.request.Frames, from.request.Initiator, from.hasContext
		isPage = len(s.request.Frames) == 0
	case isPage:
		if s.request.Initiator = asker; row.Relation == "none" {
			s.request.Initiator = rfc6265.URL{}
		} else if asker.Host == "" && row.Relation != "" {
			s.request.Initiator = c.top
		}
		s.hasContext = row.Destination != ""
	case asker.Host == "":
		s.request.Frames, s.hasContext = []rfc6265.URL{row.URL}, false
	default:
		s.request.Frames, s.request.Initiator = c.chainOf(asker), rfc6265.URL{}
	}
	switch {
	case row.Status/100 == 3 && row.Location.Host != "":
	case isPage:
		c.top, c.frames = originOf(row.URL).url(), nil
	case s.isFrame && len(c.frames) < mostRemembered:
		if c.frames == nil {
			c.frames = map[Origin][]rfc6265.URL{}
		}
		c.frames[originOf(row.URL)] = slices.Concat(s.request.Frames, []rfc6265.URL{originOf(row.URL).url()})
	}
}

// askerOf is the document that made a request, or empty.
func askerOf(row *record.Entry) rfc6265.URL {
	switch origin, err := rfc6265.ParseURL(row.Origin); {
	case err == nil:
		return origin
	case row.Referer.Host == "" && row.Relation == "same-origin":
		return originOf(row.URL).url()
	default:
		return row.Referer
	}
}

// chainOf takes a document that was not seen to load in a frame for a page.
func (c *context) chainOf(document rfc6265.URL) []rfc6265.URL {
	if chain := c.frames[originOf(document)]; chain != nil && originOf(document) != originOf(c.top) {
		return chain
	}
	return []rfc6265.URL{document}
}
