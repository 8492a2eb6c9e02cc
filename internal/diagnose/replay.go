package diagnose

import (
	"slices"
	"strings"
	"time"

	"cookieclash/internal/conflict"
	"cookieclash/internal/jar"
	"cookieclash/internal/known"
	"cookieclash/internal/login"
	"cookieclash/internal/record"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// Bounds on what a replay remembers, so that its memory does not grow with the recording.
const (
	MostFindings = 1000
	mostHosts    = 1000
)

// Replay diagnoses a recording on its own clock. Unlike a live diagnosis, it
// keeps what was found at any point, even if a later response mended it.
type Replay struct {
	rules   rfc6265.Rules
	history *jar.History
	stackOf func(site string) *known.Stack
	end     time.Time
	hosts   []rfc6265.URL
	known   map[string]bool
	found   []*sighting
	byKey   map[sightingKey]*sighting
	// wideLogins outlive a logout, for the note on their scope.
	wideLogins []rfc6265.Cookie
	overflowed bool
	// closed are the findings of entries that the log has had to forget.
	closed   []Finding
	isPasted bool
	// uses say what the recording has shown of each site so far.
	uses map[string]conflict.Use
}

// NewReplay starts with an empty jar. stackOf may return nil.
func NewReplay(rules rfc6265.Rules, stackOf func(site string) *known.Stack) *Replay {
	r := &Replay{rules: rules, history: jar.NewHistory(rules), stackOf: stackOf, known: map[string]bool{},
		byKey: map[sightingKey]*sighting{}}
	r.uses = map[string]conflict.Use{}
	r.history.OnHeader = r.sawHeader
	r.history.Log.OnForget = r.closeOlder
	return r
}

// Record takes in the next exchange. They must come in time order.
func (r *Replay) Record(e *record.Entry) {
	if e.Answered.After(r.end) {
		r.end = e.Answered
	}
	if !r.known[e.URL.Host] && len(r.hosts) < mostHosts {
		r.known[e.URL.Host], r.hosts = true, append(r.hosts, e.URL)
	}
	r.noteUse(e)
	r.history.Record(e)
	stored := map[string][]rfc6265.Key{}
	for _, line := range e.Lines {
		if line.Stores() {
			base, _, _ := conflict.ChunkOf(line.Cookie.Name)
			stored[base] = append(stored[base], line.Cookie.Key)
			r.noteWideLogin(&line.Cookie)
		}
	}
	if len(stored) > 0 {
		r.sawStored(e, stored)
	}
}

// noteUse takes a site for a third party until it is seen to be a page's own.
func (r *Replay) noteUse(e *record.Entry) {
	site := rfc6265.Site(e.URL.Host)
	use, isKnown := r.uses[site]
	if !isKnown && len(r.uses) == mostHosts {
		return
	}
	isThirdParty := e.CrossSite && len(e.Frames) > 0
	use.IsThirdParty = isThirdParty && (!isKnown || use.IsThirdParty)
	use.IsCalled = use.IsCalled || !e.Asset
	// Each failure is judged as it happens, so any answer will do. Pasted headers have none.
	use.IsCalm = use.IsCalm || e.Status >= 200 && e.HeaderKnown && e.Header != ""
	isPage := len(e.Frames) == 0 && (e.WholeNavigation || strings.HasPrefix(e.Accept, "text/html"))
	use.KnowsItsLogins = use.KnowsItsLogins || isPage
	r.uses[site] = use
}

// sawStored looks only at the cookies around the stored keys, which are listed by base name.
// Comparing all namesakes after each response would take cubic time.
func (r *Replay) sawStored(e *record.Entry, stored map[string][]rfc6265.Key) {
	site := rfc6265.Site(e.URL.Host)
	near := slices.DeleteFunc(r.history.Cookies(site, e.Answered), func(c rfc6265.Cookie) bool {
		base, _, _ := conflict.ChunkOf(c.Name)
		return !slices.ContainsFunc(stored[base], func(key rfc6265.Key) bool { return jar.MayMeet(key, c.Key) })
	})
	if len(near) > 1 {
		r.keep(r.scene(site, e.Answered, slices.Clone(near)).pass().run(scopes), e.ID, false)
	}
}

// Overflowed reports whether findings past [MostFindings] were dropped.
func (r *Replay) Overflowed() bool { return r.overflowed }

func (r *Replay) scene(site string, now time.Time, cookies []rfc6265.Cookie) *Scene {
	return &Scene{Rules: r.rules, Now: now, Cookies: cookies, Origins: r.history.Origins, Stack: r.stackOf(site), IsPasted: r.isPasted,
		Use: r.uses[site]}
}

func (r *Replay) noteWideLogin(cookie *rfc6265.Cookie) {
	if !cookie.HostOnly && len(r.wideLogins) < MostFindings && !slices.ContainsFunc(r.wideLogins,
		func(c rfc6265.Cookie) bool { return c.Key == cookie.Key }) && known.Cookie(cookie).IsNamedLogin() {
		r.wideLogins = append(r.wideLogins, *cookie)
	}
}

// closeOlder keeps what is wrong with the older half of the log, while the younger half still shows what came of it.
func (r *Replay) closeOlder() {
	reading := login.ReadLog(r.history.Log.Entries(), nil)
	middle := reading.Entries[len(reading.Entries)*3/4].ID
	for _, f := range r.judgeLog(reading) {
		isKept := func(kept Finding) bool { return keyOf(&kept) == keyOf(&f) }
		if f.Exchange <= middle && len(r.closed) < MostFindings && !slices.ContainsFunc(r.closed, isKept) {
			r.closed = append(r.closed, f)
		}
	}
}

// judgeLog gives what a log shows, with what is wrong with the cookies that each refused request carried.
func (r *Replay) judgeLog(reading *login.Reading) (findings []Finding) {
	// Most of a file's sites only get requests.
	telling := slices.DeleteFunc(slices.Clone(reading.Entries), func(e *record.Entry) bool { return len(e.Lines) == 0 && reading.RefusalOf(e) == nil })
	for _, site := range words.Distinct(telling, (*record.Entry).Site) {
		p := r.scene(site, r.end, r.history.Cookies(site, r.end)).pass()
		p.UseLog(reading, site, nil)
		p.past = true
		findings = append(findings, p.withLog(r.judgeRefused(reading, site))...)
	}
	return findings
}

// judgeRefused also counts a refusal that has ended, since the user may have mended only their own browser.
func (r *Replay) judgeRefused(reading *login.Reading, site string) (findings []Finding) {
	judged := map[string]bool{}
	for _, f := range slices.Backward(reading.Refusals) {
		if f.Site() != site || judged[f.URL.Host+f.Header] || len(judged) == mostRefusals || f.EndedBy != nil && f.EndedBy.Header == f.Header {
			continue
		}
		judged[f.URL.Host+f.Header] = true
		found := r.judgeSent(f.Entry, func(p *pass) { p.Log, p.Refusals = reading, []*login.Refusal{f} })
		findings = append(findings, slices.DeleteFunc(found, func(f Finding) bool { return f.Failure == nil })...)
	}
	return findings
}

// withStandInScopes gives the host to each cookie of unknown scope.
func withStandInScopes(sent []rfc6265.Cookie, host string) []rfc6265.Cookie {
	sent = slices.Clone(sent)
	for i := range sent {
		if c := &sent[i]; c.Domain == "" {
			c.Domain, c.HostOnly, c.Path = host, true, "/"
		}
	}
	return sent
}

// sawHeader judges what a request really carried.
func (r *Replay) sawHeader(e *record.Entry, _ []rfc6265.Cookie, gone []rfc6265.Key) {
	for _, key := range gone {
		r.sawGone(key)
	}
	r.keep(r.judgeSent(e, func(*pass) {}), e.ID, true)
}

func (r *Replay) judgeSent(e *record.Entry, prepare func(*pass)) []Finding {
	judge := func(cookies []rfc6265.Cookie, read evidence) []Finding {
		p := r.scene(e.Site(), e.Started, cookies).pass()
		p.Hosts, p.request = []rfc6265.URL{e.URL}, e
		prepare(p)
		return p.run(read)
	}
	placed, read := slices.DeleteFunc(slices.Clone(e.Sent), func(c rfc6265.Cookie) bool { return c.Domain == "" }), values|sizes
	// With a name repeated, the stand-in scopes would merge two cookies into one.
	if len(placed) < len(e.Sent) && len(e.Duplicates) > 0 {
		read = sizes
	}
	return append(judge(placed, scopes), judge(withStandInScopes(e.Sent, e.URL.Host), read)...)
}

// Summary ends the replay.
func (r *Replay) Summary() Summary {
	reading := login.ReadLog(r.history.Log.Entries(), nil)
	summary := Summary{Hosts: r.hosts, Now: r.end, Unplaced: r.history.Unplaced(), Log: reading, Outcome: reading.AtEnd()}
	var present []conflict.Conflict
	var atTheEnd []Finding
	for _, site := range r.history.Sites() {
		p := r.scene(site, r.end, r.history.Cookies(site, r.end)).pass()
		p.UseLog(reading, site, nil)
		p.Hosts, summary.Cookies = r.hosts, append(summary.Cookies, p.Cookies...)
		read := scopes | values | sizes
		// A chunk or token of unknown scope is missing from the model, where it would look like a gap.
		if r.history.HasUnplaced(site) {
			read = scopes
		}
		atTheEnd, present = append(atTheEnd, p.run(read)...), append(present, p.conflicts()...)
	}
	ofLog := r.judgeLog(reading)
	r.keep(slices.Concat(r.closed, atTheEnd), 0, false)
	r.keep(ofLog, 0, true)
	for _, s := range r.found {
		if !s.disproved && !r.isExplained(s) {
			summary.Findings = append(summary.Findings, r.weighed(s.Finding, reading))
		}
	}
	past := ConflictsOf(summary.Findings)
	wide := (&Scene{Cookies: r.wideLogins, Hosts: r.hosts, Origins: r.history.Origins}).pass()
	wide.conflicts = func() []conflict.Conflict { return past }
	summary.Findings = NotesLast(append(summary.Findings, wide.run(reach)...))
	others := slices.DeleteFunc(slices.Concat(atTheEnd, ofLog), func(f Finding) bool { return f.Conflict != nil })
	summary.Purge, _ = PurgeOf(append([]Finding{{Stale: stillStale(past, present, summary.Cookies)}}, others...))
	return summary
}

// weighed makes a note of a clash with which a recording shows requests to have worked, and none to have failed.
func (r *Replay) weighed(f Finding, reading *login.Reading) Finding {
	if f.Kind != Duplicate || f.IsNote || f.Failure != nil || r.isPasted {
		return f
	}
	carrying := slices.DeleteFunc(slices.Clone(reading.Entries), func(e *record.Entry) bool {
		return e.Site() != rfc6265.Site(f.Host) || !slices.ContainsFunc(e.Duplicates, func(name string) bool { return strings.HasPrefix(name, f.Name) })
	})
	hasErred := slices.ContainsFunc(carrying, func(e *record.Entry) bool { return record.IsError(e.Status) })
	outlivedLogout := slices.ContainsFunc(r.found, func(s *sighting) bool { return s.Kind == MissedDeletion && s.Name == f.Name && !s.IsNote })
	if f.IsNote = len(carrying) > 0 && !hasErred && !outlivedLogout; f.IsNote && f.Conflict != nil {
		f.Conflict.IsDormant = true
	}
	return f
}

// stillStale adds to the present purge plan the cookies that were stale earlier and have not changed since.
func stillStale(past, present []conflict.Conflict, jar []rfc6265.Cookie) []rfc6265.Cookie {
	unjudged := map[rfc6265.Key]string{}
	for _, cookie := range jar {
		unjudged[cookie.Key] = cookie.Value
	}
	for _, clash := range present {
		for _, cookie := range clash.Carried() {
			delete(unjudged, cookie.Key)
		}
	}
	return append(conflict.PurgePlan(present), slices.DeleteFunc(conflict.PurgePlan(past), func(c rfc6265.Cookie) bool {
		value, held := unjudged[c.Key]
		return !held || value != c.Value
	})...)
}
