package watch

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"cookieclash/internal/journal"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// jar follows a store's cookies, and works out the changes that an extension would be told of. The protocol reports none:
// it says which lines the browser refused, and lists the cookies when asked.
type jar struct {
	// held is nil until the first reading.
	held map[rfc6265.Key]heldCookie
	// ranks has each cookie's place in the latest reading, which is in header order.
	ranks map[rfc6265.Key]int
}

type heldCookie struct {
	rfc6265.Cookie
	// found is when a reading showed it, if no line had.
	found journal.Time
}

// reading is the browser's own list. It is nil if there is none.
type reading map[rfc6265.Key]rfc6265.Cookie

func (j *jar) rank(listed []cookie) reading {
	read := make(reading, len(listed))
	j.ranks = make(map[rfc6265.Key]int, len(listed))
	for i := range listed {
		c := listed[i].engine()
		read[c.Key], j.ranks[c.Key] = c, i-len(listed)
	}
	return read
}

// list is in header order.
func (j *jar) list(isWanted func(*rfc6265.Cookie) bool) (cookies []rfc6265.Cookie) {
	for _, c := range j.held {
		if isWanted(&c.Cookie) {
			cookies = append(cookies, c.Cookie)
		}
	}
	slices.SortFunc(cookies, func(a, b rfc6265.Cookie) int { return cmp.Or(len(b.Path)-len(a.Path), j.ranks[a.Key]-j.ranks[b.Key]) })
	return cookies
}

func (j *jar) listed(isWanted func(*rfc6265.Cookie) bool) []journal.Cookie {
	listed := []journal.Cookie{}
	for _, c := range j.list(isWanted) {
		listed = append(listed, recorded(c))
	}
	return listed
}

func (j *jar) put(c heldCookie, at journal.Time) journal.Entry {
	_, replaces := j.held[c.Key]
	j.held[c.Key] = c
	return journal.Entry{Change: &journal.Change{Cookie: recorded(c.Cookie), Replaced: replaces, At: at}}
}

func (j *jar) remove(key rfc6265.Key, at journal.Time) journal.Entry {
	change := &journal.Change{Cookie: recorded(j.held[key].Cookie), Removed: true, At: at}
	delete(j.held, key)
	return journal.Entry{Change: change}
}

// reconcile reports what no line accounts for, among some names: a script's writes, and the browser's own doing.
// since gives the time by which a cookie is known to have been there.
func (j *jar) reconcile(read reading, isDue func(name string) bool, since func(*rfc6265.Cookie) journal.Time) (changes []journal.Entry) {
	now, crowd := time.Now(), map[string]int{}
	for _, c := range j.list(func(c *rfc6265.Cookie) bool { return read != nil && read[c.Key].Path == "" && isDue(c.Name) }) {
		if len(crowd) == 0 {
			for key := range read {
				crowd[rfc6265.Site(key.Domain)]++
			}
		}
		gone := j.remove(c.Key, timeOf(now))
		if c.Expired(now) {
			gone.Change.Cause = "expired"
		} else if crowd[rfc6265.Site(c.Domain)] >= record.CrowdedJar {
			gone.Change.Cause, gone.Change.IsInferred = "evicted", true
		}
		changes = append(changes, gone)
	}
	var news []rfc6265.Cookie
	for key, c := range read {
		if was, isHeld := j.held[key]; isDue(c.Name) && (!isHeld || !isSame(&was.Cookie, &c)) {
			news = append(news, c)
		}
	}
	slices.SortFunc(news, func(a, b rfc6265.Cookie) int { return j.ranks[a.Key] - j.ranks[b.Key] })
	for _, c := range news {
		changes = append(changes, j.put(heldCookie{c, timeOf(now)}, since(&c)))
	}
	return changes
}

// isSame allows for the moment between a line's arrival and its reading, which moves a Max-Age.
func isSame(a, b *rfc6265.Cookie) bool {
	hasSameFlags := a.Secure == b.Secure && a.HTTPOnly == b.HTTPOnly && a.SameSite == b.SameSite
	return a.Value == b.Value && hasSameFlags && a.Expires.Sub(b.Expires).Abs() < 2*time.Second
}

func timeOf(t time.Time) journal.Time { return journal.Time(t.UnixMicro()) / 1000 }

// apply reports what an answer did. A reading alone would miss a cookie that the next answer has already changed again.
// isCarriedLater reports whether a later request had a cookie.
func (j *jar) apply(h *happening, read reading, isCarriedLater func(*rfc6265.Cookie) bool) (changes []journal.Entry) {
	x, request := h.exchange, h.entry.Request
	site := rfc6265.Site(x.URL.Host)
	if x.ClearsCookies && read != nil {
		for _, c := range j.list(func(c *rfc6265.Cookie) bool { return rfc6265.Site(c.Domain) == site && read[c.Key].Value != c.Value }) {
			changes = append(changes, j.remove(c.Key, request.Answered))
		}
	}
	// A call without credentials is not said to block anything: its lines are simply not looked at.
	hadCredentials := request.Said != nil && (request.Said.NamesCookies || strings.HasSuffix(request.Type, "_frame"))
	for i, line := range h.lines {
		c, was := line.Cookie, j.held[line.Cookie.Key]
		isSure, isHeld := hadCredentials && line.Effect != rfc6265.Refused, was.Path != ""
		// No reading can show a cookie that the same answer goes on to delete.
		undoes := func(later rfc6265.Outcome) bool { return later.Cookie.Key == c.Key && later.Cookie.Expired(x.Answered) }
		isSure = isSure || line.Effect != rfc6265.Refused && !isHeld && slices.ContainsFunc(h.lines[i+1:], undoes)
		stored, isStored := read[c.Key]
		switch isStored = isStored && stored.Value == c.Value; {
		case slices.Contains(h.blocked, x.SetCookie[i]):
		case c.Expired(x.Answered):
			if isHeld && (isSure || read != nil && read[c.Key].Path == "") {
				changes = append(changes, j.remove(c.Key, request.Answered))
			}
		// A reading was quicker than the word of this answer.
		case isHeld && was.Value == c.Value && was.found >= request.Started:
		case isStored && (isSure || !isHeld || was.Value != c.Value):
			changes = append(changes, j.put(heldCookie{Cookie: stored}, request.Answered))
		case isSure || line.Effect != rfc6265.Refused && was.Value != c.Value && isCarriedLater(&c):
			changes = append(changes, j.put(heldCookie{Cookie: c}, request.Answered))
		}
	}
	if len(h.lines) > 0 && (read != nil || hadCredentials) {
		h.entry.After = j.listed(func(c *rfc6265.Cookie) bool { return h.sets(c.Name) })
	}
	if h.mayHaveFailed() && request.RequestHeaders != nil {
		h.entry.Unsent = j.listed(func(c *rfc6265.Cookie) bool { return isRelated(x.URL.Host, c.Domain) && !h.carries(c) })
	}
	return changes
}

func isRelated(host, domain string) bool {
	return host == domain || strings.HasSuffix(host, "."+domain) || strings.HasSuffix(domain, "."+host)
}
