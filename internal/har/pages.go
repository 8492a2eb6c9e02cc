package har

import (
	"cmp"
	"strings"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

const (
	mostPages = 1000
	// acceptsPage begins the Accept header of a page or a frame.
	acceptsPage = "text/html"
)

// pages tells third parties in a HAR whose entries have no Sec-Fetch headers or resource type. It is keyed by id.
type pages map[string]page

type page struct {
	// top is the page's origin, and next is where its latest navigation was redirected to.
	top, next rfc6265.URL
	begun     bool
}

// readPages takes each page's origin from its title, which is its address in Chromium.
func (r *Reader) readPages() {
	if r.json.Peek() != '[' {
		r.json.Skip()
		return
	}
	for open := r.json.Enter('['); open && r.json.Next(); {
		var id, title string
		for open := r.json.Enter('{'); open && r.json.Next(); {
			switch string(r.json.Key()) {
			case "id":
				id = r.json.Text(wordBytes)
			case "title":
				title = r.json.Text(wordBytes)
			default:
				r.json.Skip()
			}
		}
		if u, err := rfc6265.ParseURL(title); err == nil && len(r.pages) < mostPages/2 && !r.pages[id].begun {
			r.pages[id] = page{top: originOf(u)}
		}
	}
}

// locate puts a request under its page. It needs them in time order.
func (all pages) locate(x *record.Entry) {
	if x.PageRef == "" {
		return
	}
	p, known := all[x.PageRef]
	if !known && len(all) >= mostPages {
		clear(all)
	}
	if p.isNavigation(x) {
		p.top, p.next = originOf(x.URL), x.Location
	} else {
		if p.top.Host == "" {
			p.top = cmp.Or(x.Initiator, x.Referer)
		}
		p.embed(x)
	}
	p.begun = true
	all[x.PageRef] = p
}

func (p *page) isNavigation(x *record.Entry) bool {
	switch {
	case isEmbedded(x):
		return false
	case x.URL == p.next:
		return true
	case x.Accept == acceptsPage && (x.Initiator.Host == "" || p.owns(x)):
		return true
	default:
		mayBePage := x.Accept == "" || x.Accept == acceptsPage
		mayLeadOn := p.top.Host == "" || p.owns(x) || x.Location.Host != ""
		return mayBePage && !p.begun && mayLeadOn
	}
}

func (p *page) owns(x *record.Entry) bool {
	return rfc6265.Site(x.URL.Host) == rfc6265.Site(p.top.Host)
}

// embed leaves a request to the page's own site as it is, unless Accept shows that it was no navigation.
func (p *page) embed(x *record.Entry) {
	if p.top.Host == "" || p.owns(x) && x.Accept == "" {
		return
	}
	x.CrossSite = x.CrossSite || !p.owns(x)
	x.Frames, x.Initiator = []rfc6265.URL{p.top}, rfc6265.URL{}
	x.Asset = x.Asset || strings.HasPrefix(x.Accept, "image/") || strings.HasPrefix(x.Accept, "text/css")
}
