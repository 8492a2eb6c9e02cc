package diagnose

import (
	"maps"
	"slices"
	"time"

	"cookieclash/internal/conflict"
	"cookieclash/internal/known"
	"cookieclash/internal/login"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// Summary is the whole diagnosis of a file.
type Summary struct {
	// Findings has the problems first, and the notes last.
	Findings []Finding
	// Purge lists the stale cookies that are still in the jar.
	Purge []rfc6265.Cookie
	// Cookies is the jar, in header order within each site. For a recording, it holds
	// the cookies of known scope at the end.
	Cookies []rfc6265.Cookie
	// Unplaced holds, by host, the cookies of unknown scope that a recording last sent there, in header order.
	Unplaced map[string][]rfc6265.Cookie
	Hosts    []rfc6265.URL
	// Log is what a recording's log still holds at its end, and Outcome is what came of its last login. Log is nil for a jar.
	Log     *login.Reading
	Outcome login.Outcome
	// LacksCookies is set for an export from which they were stripped.
	LacksCookies bool
	// Now is the clock of the diagnosis: for a recording, its end.
	Now time.Time
}

// Summarize diagnoses a jar whose cookies are given oldest first, or in header order.
func Summarize(rules rfc6265.Rules, cookies []rfc6265.Cookie, hosts []rfc6265.URL, stackOf func(site string) *known.Stack,
	now time.Time) Summary {
	summary := Summary{Hosts: hosts, Now: now}
	for _, cookies := range conflict.BySite(cookies) {
		site := rfc6265.Site(cookies[0].Domain)
		scene := Scene{Rules: rules, Now: now, Cookies: rfc6265.NewJar(rules, cookies...).Cookies(site, now), Hosts: hosts,
			Stack: stackOf(site)}
		summary.Cookies = append(summary.Cookies, scene.Cookies...)
		summary.Findings = append(summary.Findings, scene.Findings()...)
	}
	summary.Findings = NotesLast(summary.Findings)
	summary.Purge, _ = PurgeOf(summary.Findings)
	return summary
}

// ConflictsOf lists the conflicts among findings, harmless ones too.
func ConflictsOf(findings []Finding) []conflict.Conflict {
	var conflicts []conflict.Conflict
	for _, finding := range findings {
		if finding.Conflict != nil {
			conflicts = append(conflicts, *finding.Conflict)
		}
	}
	return conflicts
}

// Problems counts the findings that are not notes.
func Problems(findings []Finding) (count int) {
	for i := range findings {
		if !findings[i].IsNote {
			count++
		}
	}
	return count
}

// OnSite narrows the summary to one site.
func (s Summary) OnSite(site string) Summary {
	elsewhere := func(c rfc6265.Cookie) bool { return rfc6265.Site(c.Domain) != site }
	unplaced := maps.Clone(s.Unplaced)
	maps.DeleteFunc(unplaced, func(host string, _ []rfc6265.Cookie) bool { return rfc6265.Site(host) != site })
	return Summary{
		Unplaced: unplaced, Log: s.Log, LacksCookies: s.LacksCookies, Outcome: s.outcomeOn(site),
		Findings: slices.DeleteFunc(slices.Clone(s.Findings), func(f Finding) bool { return rfc6265.Site(f.Host) != site }),
		Purge:    slices.DeleteFunc(slices.Clone(s.Purge), elsewhere),
		Cookies:  slices.DeleteFunc(slices.Clone(s.Cookies), elsewhere),
		Hosts:    slices.DeleteFunc(slices.Clone(s.Hosts), func(u rfc6265.URL) bool { return rfc6265.Site(u.Host) != site }),
		Now:      s.Now,
	}
}

// Sites lists the sites that have findings, in the findings' order.
func (s Summary) Sites() []string {
	return words.Distinct(s.Findings, func(f Finding) string { return rfc6265.Site(f.Host) })
}

// KnownHosts lists the hosts that were seen or that a cookie names.
func (s Summary) KnownHosts() []string {
	hosts := words.Distinct(s.Hosts, func(u rfc6265.URL) string { return u.Host })
	hosts = append(hosts, words.Distinct(s.Cookies, func(c rfc6265.Cookie) string { return c.Domain })...)
	slices.Sort(hosts)
	return slices.Compact(hosts)
}

func (s Summary) outcomeOn(site string) login.Outcome {
	if s.Log == nil {
		return s.Outcome
	}
	return s.Log.AtEndOn(site)
}
