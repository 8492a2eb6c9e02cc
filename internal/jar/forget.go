package jar

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// These bounds keep a day of one-time cookies, or a huge recording, from filling memory. Each is above what a browser holds.
const (
	mostNames        = 4000
	mostNamesOfASite = 400
	mostNamesakes    = 180
	mostHeaderBytes  = 4 << 20
)

func (t turn) trim() {
	if len(t.lastSent) > mostNames {
		clear(t.lastSent)
	}
	for t.headerBytes > mostHeaderBytes && t.headers.Len() > 1 {
		t.forgetOldestHeader()
	}
	switch {
	case t.nameCount > mostNames:
		share := t.nameCount / len(t.names)
		t.dropOlderNames(slices.DeleteFunc(t.Sites(), func(site string) bool { return len(t.names[site]) < share }))
	case len(t.names[t.site]) > mostNamesOfASite:
		t.dropOlderNames([]string{t.site})
	}
}

// dropOlderNames drops half of the sites' names: those unseen for longest. The log keeps what happened to them.
func (h *History) dropOlderNames(sites []string) {
	type siteName struct {
		site, name string
		touched    int
	}
	var byAge []siteName
	for _, site := range sites {
		for name, named := range h.names[site] {
			byAge = append(byAge, siteName{site, name, named.touched})
		}
	}
	slices.SortFunc(byAge, func(a, b siteName) int { return cmp.Or(a.touched-b.touched, cmp.Compare(a.name, b.name)) })
	for _, old := range byAge[:len(byAge)/2] {
		if old.touched < h.entries {
			h.nameCount--
			delete(h.names[old.site], old.name)
		}
	}
	for _, site := range sites {
		for _, cookie := range h.jar.Cookies(site, time.Time{}) {
			if h.names[site][cookie.Name] == nil {
				h.jar.Delete(cookie.Key)
				delete(h.Origins, cookie.Key)
			}
		}
		if len(h.names[site]) == 0 {
			delete(h.names, site)
		}
	}
}

// thinOut drops the older half of one name's cookies, once there are too many.
func (h *History) thinOut(namesakes []rfc6265.Cookie) {
	if len(namesakes) <= mostNamesakes {
		return
	}
	slices.SortStableFunc(namesakes, func(a, b rfc6265.Cookie) int { return h.Origins[a.Key].Order - h.Origins[b.Key].Order })
	for _, cookie := range namesakes[:len(namesakes)/2] {
		h.jar.Delete(cookie.Key)
		delete(h.Origins, cookie.Key)
	}
}

// keptHeader is the last Cookie header that a host was sent.
type keptHeader struct {
	host, text string
	// unplaced are its pairs of unknown scope.
	unplaced []rfc6265.Cookie
}

// cost allows for the entries that each pair gets in maps and lists.
func (k *keptHeader) cost() int { return len(k.text) + 256*(1+strings.Count(k.text, ";")) }

func (t turn) keepHeader(sent []rfc6265.Cookie) {
	if old := t.headerOf[t.URL.Host]; old != nil {
		t.headerBytes -= t.headers.Remove(old).(*keptHeader).cost()
	}
	kept := &keptHeader{host: t.URL.Host, text: t.Header}
	for i := range sent {
		if sent[i].Domain == "" {
			kept.unplaced = append(kept.unplaced, sent[i])
		}
	}
	t.headerOf[kept.host] = t.headers.PushBack(kept)
	t.headerBytes += kept.cost()
}

// forgetOldestHeader lets go of a header's names and values, each of which keeps all of it in memory.
func (h *History) forgetOldestHeader() {
	kept := h.headers.Remove(h.headers.Front()).(*keptHeader)
	h.headerBytes -= kept.cost()
	delete(h.headerOf, kept.host)
	delete(h.lastSent, kept.host)
	names := h.names[rfc6265.Site(kept.host)]
	for _, pair := range record.Pairs(kept.text) {
		if named := names[pair.Name]; named != nil {
			delete(named.unplaced, kept.host)
			delete(names, pair.Name)
			names[strings.Clone(pair.Name)] = named
		}
	}
}
