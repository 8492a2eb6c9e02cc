package diagnose

import (
	"container/list"
	"fmt"
	"slices"
	"strings"
	"time"

	"cookieclash/internal/describe"
	"cookieclash/internal/stack"
	"cookieclash/internal/traffic"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// Bounds on what a replay remembers, so that its memory does not grow with the recording.
const (
	MostFindings = 1000
	mostHosts    = 1000
	// mostNamesakes is all that Chromium holds for a whole site.
	mostNamesakes = 180
	mostKeptBytes = 4 << 20
)

// Replay diagnoses a recording on its own clock. Unlike a live diagnosis, it
// keeps what was found at any point, even if a later response mended it.
type Replay struct {
	history *History
	stackOf func(site string) *stack.Stack
	end     time.Time
	hosts   []rfc6265.URL
	known   map[string]bool
	found   []*sighting
	byKey   map[sightingKey]*sighting
	// wideLogins outlive a logout, for the note on their scope.
	wideLogins []rfc6265.Cookie
	// unplaced holds the pairs of unknown scope in each host's last Cookie header.
	unplaced   map[string][]rfc6265.Cookie
	overflowed bool
	// headers lists each host's last request with a Cookie header, oldest first.
	headers     list.List
	headerOf    map[string]*list.Element
	headerBytes int
}

// sighting is a finding that was predicted, or that a recorded header showed.
type sighting struct {
	Finding
	wasSent, disproved bool
}

type sightingKey struct {
	kind             Kind
	name, host, path string
	partition        rfc6265.Partition
}

// NewReplay starts with an empty jar. stackOf may return nil.
func NewReplay(rules rfc6265.Rules, stackOf func(site string) *stack.Stack) *Replay {
	r := &Replay{
		history: NewHistory(rules), stackOf: stackOf,
		known: map[string]bool{}, byKey: map[sightingKey]*sighting{}, unplaced: map[string][]rfc6265.Cookie{},
		headerOf: map[string]*list.Element{},
	}
	r.history.replay = r
	return r
}

// Record takes in the next exchange. They must come in time order.
func (r *Replay) Record(e *traffic.Exchange) *Row {
	if e.Answered.After(r.end) {
		r.end = e.Answered
	}
	if !r.known[e.URL.Host] && len(r.hosts) < mostHosts {
		r.known[e.URL.Host], r.hosts = true, append(r.hosts, e.URL)
	}
	row := r.history.Record(e)
	stored := map[string][]rfc6265.Key{}
	for _, line := range row.Lines {
		if line.stores() {
			base, _, _ := chunkOf(line.Cookie.Name)
			stored[base] = append(stored[base], line.Cookie.Key)
			r.noteWideLogin(&line.Cookie)
		}
	}
	if len(stored) > 0 {
		r.sawStored(e, row.ID, stored)
	}
	for r.headerBytes > mostKeptBytes && r.headers.Len() > 1 {
		r.forgetOldestHeader()
	}
	return row
}

// sawStored looks for conflicts only around the stored keys, which are listed by base name.
// Comparing all namesakes after each response would take cubic time.
func (r *Replay) sawStored(e *traffic.Exchange, exchange int, stored map[string][]rfc6265.Key) {
	site := rfc6265.Site(e.URL.Host)
	var near []rfc6265.Cookie
	namesakes := map[string][]rfc6265.Key{}
	for _, c := range r.history.jar.Cookies(site, time.Time{}) {
		base, _, _ := chunkOf(c.Name)
		if stored[base] == nil {
			continue
		}
		namesakes[c.Name] = append(namesakes[c.Name], c.Key)
		if !c.Expired(e.Answered) && slices.ContainsFunc(stored[base], func(key rfc6265.Key) bool { return mayMeet(key, c.Key) }) {
			near = append(near, c)
		}
	}
	if len(near) > 1 {
		scene := r.scene(site, e.Answered, near)
		r.keep(scene.duplicates(scene.Conflicts()), exchange, false)
	}
	for name, keys := range namesakes {
		if len(keys) > mostNamesakes {
			r.evictOlderHalf(r.history.names[siteName{site, name}], keys)
		}
	}
}

// mayMeet is false when no request could carry both cookies.
func mayMeet(a, b rfc6265.Key) bool {
	return overlap(a, b) && (a.MatchesHost(b.Domain) || b.MatchesHost(a.Domain))
}

func (r *Replay) evictOlderHalf(record *nameRecord, keys []rfc6265.Key) {
	origins := r.history.Origins
	slices.SortStableFunc(keys, func(a, b rfc6265.Key) int { return origins[a].Order - origins[b].Order })
	for _, key := range keys[:len(keys)/2] {
		r.history.Forget(key)
		delete(origins, key)
		if record != nil {
			delete(record.ports, key)
		}
	}
}

// headerCost allows for the entries that each pair gets in maps and lists.
func headerCost(header string) int { return len(header) + 256*(1+strings.Count(header, ";")) }

func (r *Replay) noteHeader(row *Row) {
	if old := r.headerOf[row.URL.Host]; old != nil {
		r.headerBytes -= headerCost(r.headers.Remove(old).(*Row).Header)
	}
	r.headerOf[row.URL.Host] = r.headers.PushBack(row)
	r.headerBytes += headerCost(row.Header)
}

// forgetOldestHeader lets go of a header's names and values, each of which keeps all of it in memory.
func (r *Replay) forgetOldestHeader() {
	row, h := r.headers.Remove(r.headers.Front()).(*Row), r.history
	r.headerBytes -= headerCost(row.Header)
	host, site := row.URL.Host, rfc6265.Site(row.URL.Host)
	delete(r.headerOf, host)
	delete(r.unplaced, host)
	delete(h.lastSent, host)
	for _, pair := range traffic.Pairs(row.Header) {
		key := siteName{site, pair.Name}
		if record := h.names[key]; record != nil {
			delete(record.unplaced, host)
			delete(h.names, key)
			h.names[siteName{site, strings.Clone(pair.Name)}] = record
		}
	}
}

// Overflowed reports whether findings past [MostFindings] were dropped.
func (r *Replay) Overflowed() bool { return r.overflowed }

func (r *Replay) scene(site string, now time.Time, cookies []rfc6265.Cookie) *Scene {
	return &Scene{Rules: r.history.rules, Now: now, Cookies: cookies, Origins: r.history.Origins, Stack: r.stackOf(site)}
}

func (r *Replay) noteWideLogin(cookie *rfc6265.Cookie) {
	if !cookie.HostOnly && len(r.wideLogins) < MostFindings && !slices.ContainsFunc(r.wideLogins, func(c rfc6265.Cookie) bool { return c.Key == cookie.Key }) && isLogin(cookie) {
		r.wideLogins = append(r.wideLogins, *cookie)
	}
}

// sawHeader judges what a request really carried. Values are judged only here
// and at the end, because between two responses they may be out of step for a moment.
func (r *Replay) sawHeader(t turn, sent []rfc6265.Cookie) {
	r.noteHeader(t.row)
	scene := r.scene(t.site, t.Started, slices.DeleteFunc(slices.Clone(sent), func(c rfc6265.Cookie) bool { return c.Domain == "" }))
	scene.Hosts = []rfc6265.URL{t.URL}
	if r.known[t.URL.Host] {
		r.unplaced[t.URL.Host] = slices.DeleteFunc(slices.Clone(sent), func(c rfc6265.Cookie) bool { return c.Domain != "" })
	}
	var findings []Finding
	if len(scene.Cookies) > 1 {
		findings = scene.duplicates(scene.Conflicts())
	}
	allPlaced := len(scene.Cookies) == len(sent)
	scene.Cookies = slices.Clone(sent)
	for i := range scene.Cookies {
		if c := &scene.Cookies[i]; c.Domain == "" {
			c.Domain, c.HostOnly, c.Path = t.URL.Host, true, "/"
		}
	}
	// With a name repeated, the stand-in scopes would merge two cookies into one.
	if allPlaced || len(t.row.Duplicates) == 0 {
		findings = append(findings, scene.valueFindings()...)
	} else if large, found := scene.oversized(t.URL.Host, scene.Cookies); found {
		findings = append(findings, large)
	}
	if len(t.row.Duplicates) > 0 {
		findings = append(findings, scene.unplacedDuplicates(t, findings)...)
	}
	r.keep(findings, t.row.ID, true)
}

// unplacedDuplicates reports the repeated names that no conflict of known scopes explains.
func (s *Scene) unplacedDuplicates(t turn, explained []Finding) []Finding {
	var findings []Finding
	pairs := traffic.Pairs(t.Header)
	for _, whole := range Wholes(pairs) {
		times, counts := 0, map[string]int{}
		for _, part := range whole.Parts {
			counts[part.Name]++
			times = max(times, counts[part.Name])
		}
		if times < 2 || slices.ContainsFunc(explained, func(f Finding) bool { return f.Conflict != nil && f.Name == whole.Name }) {
			continue
		}
		f := Finding{
			Kind: Duplicate, Name: whole.Name, Host: t.URL.Host,
			Cause: fmt.Sprintf("%s reaches %s %s.", describe.Name(whole.Name), t.URL.Host, words.Times(times)),
			Next:  "The recording does not give each one's scope, so none is called stale. Look them up in the browser, and have the server delete the old one.",
		}
		if s.Stack != nil {
			f.Cause += fmt.Sprintf(" %s reads the %s.", s.Stack.Name, map[bool]string{false: "first", true: "last"}[s.Stack.ReadsLast])
		}
		findings = append(findings, f)
	}
	return findings
}

func keyOf(f *Finding) sightingKey {
	key := sightingKey{kind: f.Kind, name: f.Name, host: f.Host}
	switch {
	case f.Conflict != nil:
		key.path, key.partition = f.Conflict.Path, f.Conflict.Partition
	case f.Kind == HeaderTooLarge:
		key.name, key.host = "", rfc6265.Site(f.Host)
	case f.Kind == ChunkMismatch || f.Kind == MismatchedPair:
		key.host = rfc6265.Site(f.Host)
	}
	return key
}

// keep holds the latest wording of each finding, which has the most evidence, and its first request.
func (r *Replay) keep(findings []Finding, exchange int, wasSent bool) {
	for _, f := range findings {
		s := r.byKey[keyOf(&f)]
		if s == nil {
			if len(r.found) == MostFindings {
				r.overflowed = true
				continue
			}
			s = &sighting{Finding: Finding{Exchange: exchange}}
			r.byKey[keyOf(&f)], r.found = s, append(r.found, s)
		}
		if f.Kind == HeaderTooLarge && headerBytes(f.Cookies) < headerBytes(s.Cookies) {
			continue
		}
		if s.Exchange != 0 {
			f.Exchange = s.Exchange
		}
		s.Finding, s.wasSent, s.disproved = f, s.wasSent || wasSent, false
	}
}

// sawGone withdraws a predicted conflict when a header shows that a member had gone, as when a script deleted it.
func (r *Replay) sawGone(key rfc6265.Key) {
	for _, s := range r.found {
		if !s.wasSent && s.Conflict != nil && slices.ContainsFunc(s.Cookies, func(c rfc6265.Cookie) bool { return c.Key == key }) {
			s.disproved = true
		}
	}
}

// sawDropped saves the findings of a name that the history is about to forget.
func (r *Replay) sawDropped(record *nameRecord) {
	for _, t := range record.findings {
		if t.stands() {
			r.keep([]Finding{t.Finding}, t.Exchange, true)
		}
	}
}
