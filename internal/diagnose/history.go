package diagnose

import (
	"slices"
	"strings"
	"time"

	"cookieclash/internal/traffic"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// History works out what traffic did to cookies. It keeps a model of the jar,
// which every recorded Cookie header corrects.
type History struct {
	// Held lists a site's cookies in the real jar. It is nil for a recording.
	Held func(site string) []rfc6265.Cookie
	// Origins says which response last set each cookie.
	Origins map[rfc6265.Key]Origin

	rules       rfc6265.Rules
	jar         *rfc6265.Jar
	names       map[siteName]*nameRecord
	namesOfSite map[string]int
	// lastSent saves checking a header that its host has just been sent.
	lastSent         map[string]*Row
	exchanges, lines int
	// revision grows whenever an origin or a finding changes.
	revision int
	// replay is told what it needs to keep past findings. It is nil for live traffic.
	replay *Replay
}

type siteName struct{ site, name string }

// nameRecord is what the traffic showed of one cookie name on one site.
type nameRecord struct {
	// changed is when a response last set or deleted it. A request that began earlier says nothing of the result.
	changed time.Time
	// touched is the ID of the last exchange that concerned it.
	touched int
	// unplaced holds, by host, the values that were sent from unknown scopes.
	unplaced map[string][]string
	findings []*tracked
	ports    map[rfc6265.Key]*portFight
}

// NewHistory returns a history that has seen nothing.
func NewHistory(rules rfc6265.Rules) *History {
	return &History{
		rules: rules, jar: rfc6265.NewJar(rules), Origins: map[rfc6265.Key]Origin{},
		names: map[siteName]*nameRecord{}, lastSent: map[string]*Row{}, namesOfSite: map[string]int{},
	}
}

// turn is one exchange while it is being recorded.
type turn struct {
	*History
	*traffic.Exchange
	row  *Row
	site string
}

// Record takes in the next exchange.
func (h *History) Record(e *traffic.Exchange) *Row {
	h.exchanges++
	row := &Row{ID: h.exchanges, At: e.Started, Method: e.Method, URL: e.URL, Status: e.Status, Header: e.Header}
	t := turn{h, e, row, rfc6265.Site(e.URL.Host)}
	var sent []rfc6265.Cookie
	if last := h.lastSent[e.URL.Host]; last != nil && last.Header == e.Header && len(e.SetCookie) == 0 {
		row.Header, row.Duplicates = last.Header, last.Duplicates
	} else if sent = traffic.Pairs(e.Header); len(sent) > 0 {
		row.Duplicates = repeatedNames(sent)
		if t.reconcile(sent) {
			h.lastSent[e.URL.Host] = row
		}
		if h.replay != nil {
			h.replay.sawHeader(t, sent)
		}
	}
	for _, line := range e.SetCookie {
		t.store(line)
	}
	for _, lines := range groupBy(row.Lines, func(l **Line) string { return (*l).Cookie.Name }) {
		t.review(lines)
	}
	t.confirm(sent)
	h.trim(t.site)
	return row
}

func (t turn) record(name string) *nameRecord {
	record := t.names[siteName{t.site, name}]
	if record == nil {
		record = &nameRecord{}
		t.names[siteName{t.site, name}] = record
		t.namesOfSite[t.site]++
	}
	record.touched = t.row.ID
	return record
}

func (t turn) store(text string) {
	line := &Line{Outcome: t.jar.Store(text, t.Response, t.Answered)}
	_, line.Attributes, _ = strings.Cut(text, ";")
	line.deletes = line.Cookie.Expired(t.Answered)
	t.row.Lines = append(t.row.Lines, line)
	record := t.record(line.Cookie.Name)
	clear(t.lastSent)
	t.revision++
	if line.Effect == rfc6265.Refused {
		return
	}
	record.changed = t.Answered
	if line.Effect == rfc6265.Stored || line.Effect == rfc6265.DeletedNothing {
		// Had the cookie existed, this very request would usually have shown it.
		line.Unsure = len(record.unplaced[t.URL.Host]) > 0 || line.deletes && (t.CrossSite || !line.Cookie.MatchesPath(t.URL.Path))
	}
	if line.deletes {
		delete(t.Origins, line.Cookie.Key)
	} else {
		t.watchPorts(line, record)
		t.lines++
		t.Origins[line.Cookie.Key] = Origin{URL: t.URL, Value: line.Cookie.Value, Order: t.lines, Exchange: t.row.ID, At: t.Answered}
	}
	record.settle(line, t.URL.Host)
}

// review looks at a response's lines for one name, once all have been applied.
func (t turn) review(lines []*Line) {
	name := lines[0].Cookie.Name
	older := slices.DeleteFunc(t.jar.Cookies(t.site, t.Answered), func(c rfc6265.Cookie) bool { return !t.outlived(&c, lines) })
	for _, line := range lines {
		if origin, held := t.Origins[line.Cookie.Key]; held && line.stores() {
			origin.BesideOlder = slices.ContainsFunc(older, func(c rfc6265.Cookie) bool { return overlap(c.Key, line.Cookie.Key) })
			t.Origins[line.Cookie.Key] = origin
		}
		t.checkRefusal(line, lines)
	}
	t.checkDeletion(lines, older)
	delete(t.record(name).unplaced, t.URL.Host)
}

// outlived reports whether a cookie has the lines' name, reaches the host, and was touched by none of them.
func (t turn) outlived(c *rfc6265.Cookie, lines []*Line) bool {
	return c.Name == lines[0].Cookie.Name && c.MatchesHost(t.URL.Host) &&
		!slices.Contains(t.rules.Withholds(*c, t.Request, t.Answered), rfc6265.OtherPartition) &&
		!slices.ContainsFunc(lines, func(l *Line) bool { return l.Effect != rfc6265.Refused && l.Cookie.Key == c.Key })
}

func overlap(a, b rfc6265.Key) bool { return a.MatchesPath(b.Path) || b.MatchesPath(a.Path) }

// where names the responding address in a sentence.
func (t turn) where() string { return t.URL.Host + words.Shorten(t.URL.Path, 60) }

// Revision changes whenever a diagnosis that uses the history would.
func (h *History) Revision() int { return h.revision }

func (h *History) hasUnplaced(site string) bool {
	for key, record := range h.names {
		if key.site == site && len(record.unplaced) > 0 {
			return true
		}
	}
	return false
}
