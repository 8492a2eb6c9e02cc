package model

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cookieclash/internal/change"
	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/experiment"
	"cookieclash/internal/report"
	"cookieclash/internal/traffic"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// mostTestRequests bounds the addresses of one test. A later one is tried only if the earlier ones do not care.
const mostTestRequests = 3

// OneClick is what the purge button would do, as it was drawn.
type OneClick struct {
	report.Offer
	site     string
	jar      []rfc6265.Cookie
	untested []diagnose.Conflict
	requests []experiment.Request
}

// OneClick works out a site's purge. It deletes what is known to be stale, after testing where that can tell more.
func (m *Model) OneClick(site *Site) *OneClick {
	click := &OneClick{site: site.name, jar: site.cookies}
	findings := m.shownFindings(site)
	wanting := slices.DeleteFunc(diagnose.ConflictsOf(findings), func(c diagnose.Conflict) bool { return !c.WantsTest() || !experiment.CanCompare(&c) })
	if len(wanting) > 0 {
		for _, r := range m.repeatable() {
			carried := carriedBy(r.Sent(m.rules, site.cookies, m.now()), wanting)
			if len(carried) > 0 && len(click.requests) < mostTestRequests {
				click.requests, click.Repeats = append(click.requests, r), append(click.Repeats, m.Shown(&r))
				click.untested = append(without(click.untested, carried), carried...)
			}
		}
	}
	click.untested = without(wanting, without(wanting, click.untested))
	isTested := func(f diagnose.Finding) bool { return f.Conflict != nil && holds(click.untested, f.Conflict) }
	click.Sure, click.Basis = diagnose.PurgeOf(slices.DeleteFunc(slices.Clone(findings), isTested))
	if len(click.requests) > 0 {
		click.Basis = diagnose.Weaker(click.Basis, diagnose.Test)
		click.Fallback, click.FallbackBasis = diagnose.PurgeOf(slices.DeleteFunc(slices.Clone(findings), func(f diagnose.Finding) bool { return !isTested(f) }))
	}
	return click
}

// Shown is a request's method and address, as the user reads them before it is repeated.
func (m *Model) Shown(r *experiment.Request) string {
	address := strings.TrimPrefix(r.Address, "https://")
	if before, _, found := strings.Cut(strings.TrimSuffix(address, "?"), "?"); m.HidesValues() && found {
		address = before + "?…"
	}
	return r.Method + " " + words.Shorten(strings.TrimSuffix(address, "?"), 120)
}

func carriedBy(sent []rfc6265.Cookie, conflicts []diagnose.Conflict) []diagnose.Conflict {
	keys := make(map[rfc6265.Key]bool, len(sent))
	for i := range sent {
		keys[sent[i].Key] = true
	}
	return slices.DeleteFunc(slices.Clone(conflicts), func(c diagnose.Conflict) bool {
		return slices.ContainsFunc(c.Carried(), func(cookie rfc6265.Cookie) bool { return !keys[cookie.Key] })
	})
}

func holds(conflicts []diagnose.Conflict, c *diagnose.Conflict) bool {
	return slices.ContainsFunc(conflicts, func(other diagnose.Conflict) bool {
		return other.Name == c.Name && other.Host == c.Host && other.Path == c.Path && other.Partition == c.Partition
	})
}

func without(conflicts, gone []diagnose.Conflict) []diagnose.Conflict {
	return slices.DeleteFunc(slices.Clone(conflicts), func(c diagnose.Conflict) bool { return holds(gone, &c) })
}

// Purge makes the one click.
func (m *Model) Purge(click *OneClick) {
	if len(click.requests) == 0 {
		m.purge(click.site, click.Sure, nil)
		return
	}
	now := m.now()
	m.begin(&Experiment{Site: click.site, body: func(e *Experiment) (func(), error) {
		results, left := diagnose.Tests{}, click.untested
		for i := range click.requests {
			r := &click.requests[i]
			sent := r.Sent(m.rules, click.jar, now)
			carried := carriedBy(sent, left)
			if len(carried) == 0 {
				continue
			}
			comparison, err := experiment.Compare(r, e.sender(r), sent, carried)
			if e.Tables = append(e.Tables, Table{Request: r, Tries: comparison.Tries}); errors.Is(err, errWaiting) {
				return nil, err
			}
			e.Tables[len(e.Tables)-1].Problem = err
			maps.Copy(results, comparison.Results)
			left = slices.DeleteFunc(slices.Clone(left), func(c diagnose.Conflict) bool {
				tested := results.Of(&c)
				return tested != nil && tested[0].Result != diagnose.Untold
			})
			// A server that does not answer one address will hardly answer the next.
			if err != nil {
				break
			}
		}
		for _, c := range left {
			for _, member := range c.Members {
				results[member.Key] = diagnose.Tested{Value: member.Value(), Result: diagnose.Untold}
			}
		}
		return func() { m.purgeTested(click, results, e.Tables) }, nil
	}})
}

// purgeTested deletes what is now stale, of the cookies that were on screen at the click.
func (m *Model) purgeTested(click *OneClick, results diagnose.Tests, tables []Table) {
	maps.Copy(m.tests, results)
	m.rejudge()
	site := m.SiteNamed(click.site)
	shown := slices.Clone(click.Sure)
	for _, c := range click.untested {
		shown = append(shown, c.Carried()...)
	}
	if site == nil || slices.ContainsFunc(shown[len(click.Sure):], func(c rfc6265.Cookie) bool { return m.Held(c.Key) == nil || m.Held(c.Key).Value != c.Value }) {
		m.Fail(errors.New("nothing was deleted, because the cookies changed during the test"))
		return
	}
	stale, _ := diagnose.PurgeOf(m.shownFindings(site))
	stale = slices.DeleteFunc(stale, func(c rfc6265.Cookie) bool {
		return !slices.ContainsFunc(shown, func(seen rfc6265.Cookie) bool { return seen.Key == c.Key && seen.Value == c.Value })
	})
	var tried *experiment.Request
	if len(tables) > 0 {
		tried = tables[len(tables)-1].Request
	}
	verdicts := report.Verdicts(click.untested, results, len(tables) > 0 && tables[len(tables)-1].Problem != nil)
	if m.notice = (notice{}); len(stale) > 0 {
		m.purge(click.site, stale, tried)
	} else {
		verdicts = append(verdicts, "Nothing was deleted.")
	}
	m.notice.warnings = append(verdicts, m.notice.warnings...)
}

// purge deletes cookies, and notes in the undo step what is needed to check the cure.
func (m *Model) purge(name string, stale []rfc6265.Cookie, tried *experiment.Request) {
	site := m.SiteNamed(name)
	if site == nil {
		m.Remove(stale)
		return
	}
	note := &change.Purge{}
	goes := func(c rfc6265.Cookie) bool {
		return slices.ContainsFunc(stale, func(other rfc6265.Cookie) bool { return other.Key == c.Key })
	}
	failed := m.failures()[name]
	for _, f := range m.shownFindings(site) {
		if !slices.ContainsFunc(f.Stale, goes) {
			continue
		}
		note.Hosts = append(note.Hosts, f.Host)
		if f.Conflict != nil {
			note.Spared = append(note.Spared, slices.DeleteFunc(f.Conflict.Carried(), goes)...)
		}
		if f.Failure != nil && (failed == nil || !slices.Contains(note.Hosts, failed.URL.Host)) {
			failed = report.FailedOf(f.Failure)
		}
	}
	if tried == nil && m.experiment != nil && m.experiment.Most > 0 && len(m.experiment.Tables) > 0 {
		tried = m.experiment.Tables[0].Request
	}
	switch {
	case failed != nil && stale[0].MatchesHost(failed.URL.Host):
		note.Method, note.Address, note.Status = failed.Method, failed.URL.String(), failed.Status
		note.Hosts = append(note.Hosts, failed.URL.Host)
	case tried != nil && tried.Failing:
		note.Method, note.Address, note.Status = tried.Method, tried.URL.String(), tried.Status
	}
	note.Spared = m.Unprotected(note.Spared)
	m.remove(stale, note)
}

// Suspect is the failing request on which Find the culprit would run, or nil.
func (m *Model) Suspect(site *Site) *experiment.Request {
	for _, r := range m.repeatable() {
		// The extension's own requests are not subject to CORS.
		if f := r.Failure(); r.Failing && (f == nil || !f.Ended() && f.Manner != traffic.CORS) && len(m.Unprotected(r.Sent(m.rules, site.cookies, m.now()))) > 0 {
			return &r
		}
	}
	return nil
}

// Find searches for the cookies without which a request works. It deletes nothing.
func (m *Model) Find(site *Site, r *experiment.Request) {
	sent, protected := r.Sent(m.rules, site.cookies, m.now()), m.settings.protected[m.store]
	m.begin(&Experiment{Site: site.name, Most: experiment.MostRequests, body: func(e *Experiment) (func(), error) {
		search, err := experiment.Find(r, e.sender(r), sent, protected)
		if e.Tables = []Table{{Request: r, Tries: search.Tries}}; errors.Is(err, errWaiting) {
			return nil, err
		}
		return func() {
			if err != nil {
				m.Fail(fmt.Errorf("no culprit was found in %s: %w. Nothing was deleted", words.Count(e.Sent(), "request"), err))
				return
			}
			m.accusations = []diagnose.Accusation{search.Accusation}
			m.notice = notice{warnings: []string{"Found the culprit in " + words.Count(e.Sent(), "request") + ": " + describe.Names(search.Accusation.Cookies) + "."}}
			m.rejudge()
		}, nil
	}})
}
