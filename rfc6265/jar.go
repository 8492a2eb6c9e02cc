package rfc6265

import (
	"slices"
	"strings"
	"time"
)

// Jar holds cookies under one rule set. It is not safe for concurrent use.
type Jar struct {
	rules    Rules
	sites    map[string]*shelf
	sequence uint64
	// Requests come in runs to one host, and the public-suffix search is the
	// dearest step, so the last answer is kept.
	lastHost, lastSite string
}

// NewJar returns a jar that holds the given cookies, oldest first.
func NewJar(rules Rules, cookies ...Cookie) *Jar {
	jar := &Jar{rules: rules, sites: map[string]*shelf{}}
	for _, cookie := range cookies {
		jar.Put(cookie)
	}
	return jar
}

// Put adds or replaces a cookie with no checks, for one that a browser is known to hold.
func (j *Jar) Put(cookie Cookie) {
	site := j.siteOf(cookie.Domain)
	if old := j.sites[site].find(&cookie.Key); old != nil {
		j.replace(j.sites[site], old, &cookie)
	} else {
		j.add(site, &cookie)
	}
}

// Delete removes the cookie with this key, if there is one.
func (j *Jar) Delete(key Key) {
	site := j.siteOf(key.Domain)
	if old := j.sites[site].find(&key); old != nil {
		j.remove(site, old)
	}
}

// Cookies lists the unexpired cookies of a host's whole site in header order:
// longer paths first, then older cookies first.
func (j *Jar) Cookies(host string, now time.Time) []Cookie {
	entries := j.sites[j.siteOf(host)].all()
	cookies := make([]Cookie, 0, len(entries))
	for _, e := range entries {
		if !e.Expired(now) {
			cookies = append(cookies, e.Cookie)
		}
	}
	return cookies
}

// Send lists the cookies that a request carries, in header order.
// [Rules.Withholds] says why any other cookie stays behind.
func (j *Jar) Send(request Request, now time.Time) []Cookie {
	var buffer [typicalJarSize]*Cookie
	carried := j.carried(&request, now, buffer[:0])
	cookies := slices.Grow([]Cookie(nil), len(carried))
	for _, cookie := range carried {
		cookies = append(cookies, *cookie)
	}
	return cookies
}

// Header gives the value of a request's Cookie header, or "" if it has none.
func (j *Jar) Header(request Request, now time.Time) string {
	var buffer [typicalJarSize]*Cookie
	carried := j.carried(&request, now, buffer[:0])
	size := 0
	for _, cookie := range carried {
		size += len(cookie.Name) + len(cookie.Value) + len("=; ")
	}
	var header strings.Builder
	header.Grow(size)
	for _, cookie := range carried {
		cookie.writePair(&header)
	}
	return header.String()
}

// typicalJarSize is a browser's limit for one site. It only sizes a stack buffer.
const typicalJarSize = 180

func (j *Jar) carried(request *Request, now time.Time, cookies []*Cookie) []*Cookie {
	a := j.rules.access(request)
	for _, e := range j.sites[j.siteOf(request.URL.Host)].all() {
		if a.carries(&e.Cookie, now) {
			cookies = append(cookies, &e.Cookie)
		}
	}
	return cookies
}

func (j *Jar) siteOf(host string) string {
	if host != j.lastHost {
		j.lastHost, j.lastSite = host, Site(host)
	}
	return j.lastSite
}

func (j *Jar) add(site string, cookie *Cookie) {
	if j.sites[site] == nil {
		j.sites[site] = &shelf{byName: map[string]*entry{}, older: map[Key]*entry{}}
	}
	j.sequence++
	j.sites[site].insert(&entry{Cookie: *cookie, sequence: j.sequence})
}

// remove drops a shelf with its last cookie, so that a long replay holds no room for forgotten sites.
func (j *Jar) remove(site string, old *entry) {
	shelf := j.sites[site]
	if shelf.remove(old); len(shelf.ordered) == 0 {
		delete(j.sites, site)
	}
}

// replace keeps the old cookie's age, and so its place in the header, except
// that Chromium counts a cookie with a new value as new.
func (j *Jar) replace(shelf *shelf, old *entry, cookie *Cookie) {
	if j.rules == Chromium && old.Value != cookie.Value {
		j.sequence++
		shelf.renew(old, j.sequence)
	} else {
		cookie.Created = old.Created
	}
	old.Cookie = *cookie
}
