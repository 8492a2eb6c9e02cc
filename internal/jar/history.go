// Package jar says what the browser did with each line and each request: stored, refused, sent, held back.
package jar

import (
	"container/list"
	"maps"
	"slices"
	"time"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// History keeps a log, and a model of the jar which every recorded Cookie header corrects.
type History struct {
	Log     record.Log
	Origins record.Origins
	// Live is set when the browser reports each change to a cookie, so that no header need show one to be gone.
	Live bool
	// Held lists a site's cookies in the real jar. It is nil for a recording.
	Held func(site string) []rfc6265.Cookie
	// OnHeader, if set, hears of a request's cookies before its response changes them. Those of
	// unknown scope have no Domain, and gone lists what the header showed the model to be wrong about.
	OnHeader func(e *record.Entry, sent []rfc6265.Cookie, gone []rfc6265.Key)

	rules rfc6265.Rules
	jar   *rfc6265.Jar
	// names is keyed by site, then by cookie name.
	names     map[string]map[string]*nameRecord
	nameCount int
	// lastSent saves working out again what a host has just been sent.
	lastSent map[string]*record.Entry
	// headers lists each host's *keptHeader, oldest first.
	headers        list.List
	headerOf       map[string]*list.Element
	headerBytes    int
	entries, lines int
	crowd          map[string]int
	embedding      embedding
	// tolerated holds the reasons for a refusal that this browser was seen not to apply.
	tolerated  map[rfc6265.Reason]bool
	preflights []preflight
	revision   int
}

// nameRecord is what the traffic showed of one cookie name on one site.
type nameRecord struct {
	// changed is when a response last set or deleted it. A request that began earlier says nothing of the result.
	changed time.Time
	// touched is the ID of the last entry that concerned it.
	touched int
	// unplaced holds, by host, the values that were sent from unknown scopes.
	unplaced map[string][]string
	lives    map[rfc6265.Key][]*change
	// quiet, refused and deleted are its latest lines whose effect a later entry may correct.
	quiet, refused, deleted *openLine
}

// openLine is a line whose effect may turn out to be another.
type openLine struct {
	*record.Line
	origin record.Origin
	// early is set when the jar may have been read before the browser applied the line.
	early bool
}

// NewHistory returns a history that has seen nothing.
func NewHistory(rules rfc6265.Rules) *History {
	return &History{
		rules: rules, jar: rfc6265.NewJar(rules), Origins: record.Origins{},
		names: map[string]map[string]*nameRecord{}, lastSent: map[string]*record.Entry{}, headerOf: map[string]*list.Element{},
		crowd: map[string]int{}, tolerated: map[rfc6265.Reason]bool{},
	}
}

// Revision changes whenever a cookie or its origin does.
func (h *History) Revision() int { return h.revision }

// Recall takes an origin from before the history began, unless the cookie has changed since.
func (h *History) Recall(key rfc6265.Key, origin record.Origin) {
	if _, seen := h.Origins[key]; !seen && len(h.life(key)) == 0 {
		turn{History: h, site: rfc6265.Site(key.Domain)}.named(key.Name)
		h.Origins[key] = origin
	}
}

// Sites lists the sites whose cookies the traffic concerned.
func (h *History) Sites() []string { return slices.Sorted(maps.Keys(h.names)) }

// Cookies lists a site's cookies of known scope, in header order.
func (h *History) Cookies(site string, now time.Time) []rfc6265.Cookie {
	return h.jar.Cookies(site, now)
}

// Unplaced holds, by host, the cookies of unknown scope that were last sent there and that no response has touched since.
func (h *History) Unplaced() map[string][]rfc6265.Cookie {
	unplaced := map[string][]rfc6265.Cookie{}
	for host, element := range h.headerOf {
		names := h.names[rfc6265.Site(host)]
		for _, pair := range element.Value.(*keptHeader).unplaced {
			if named := names[pair.Name]; named != nil && slices.Contains(named.unplaced[host], pair.Value) {
				unplaced[host] = append(unplaced[host], pair)
			}
		}
	}
	return unplaced
}

// HasUnplaced reports whether a site has cookies that the model lacks, because their scope is unknown.
func (h *History) HasUnplaced(site string) bool {
	for _, named := range h.names[site] {
		if len(named.unplaced) > 0 {
			return true
		}
	}
	return false
}
