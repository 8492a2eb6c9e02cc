package diagnose

import (
	"fmt"
	"io"
	"slices"
	"time"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// File reads a file and finds what is wrong in it, for the command and the panel alike.
// Traffic is replayed on its own clock, and a jar is judged at o.Now. stackOf may return nil.
func File(r io.Reader, o cookiefile.Options, stackOf func(site string) *known.Stack) (*cookiefile.File, Summary, error) {
	var replay *Replay
	isPasted := false
	// The replay starts with its first exchange, by when a HAR has named its browser.
	take := func(rules rfc6265.Rules, x *record.Entry) {
		if replay == nil {
			replay = NewReplay(rules, stackOf)
		}
		replay.isPasted = isPasted
		replay.Record(x)
	}
	file, err := cookiefile.Read(r, o, take)
	if err != nil {
		return nil, Summary{}, err
	}
	if file.Format != cookiefile.HAR && len(file.Exchanges) == 0 {
		var hosts []rfc6265.URL
		if o.URL.Host != "" {
			hosts = append(hosts, o.URL)
		}
		file.Warnings = append(file.Warnings, leftOut(file.Cookies, o.Now)...)
		summary := Summarize(o.Rules, file.Cookies, hosts, stackOf, o.Now)
		summary.Findings = slices.Concat(savedLogin(file.Cookies, o.URL, o.Now), summary.Findings)
		return file, summary, nil
	}
	isPasted = file.Format != cookiefile.HAR
	for _, x := range file.Exchanges {
		take(file.Rules, x)
	}
	summary := replay.Summary()
	// A file whose cookies were stripped says nothing about what was set.
	if file.LacksCookies {
		summary.Findings, summary.LacksCookies = slices.DeleteFunc(summary.Findings, func(f Finding) bool { return f.Kind != CORS }), true
	}
	if replay.Overflowed() {
		file.Warnings = append(file.Warnings, fmt.Sprintf("Only the first %s findings are kept.", words.Number(MostFindings)))
	}
	return file, summary, nil
}

// leftOut warns of the cookies that a browser given this file would not hold.
func leftOut(cookies []rfc6265.Cookie, now time.Time) (warnings []string) {
	expired, repeated := 0, 0
	seen := make(map[rfc6265.Key]bool, len(cookies))
	for i := range cookies {
		if seen[cookies[i].Key] {
			repeated++
		} else if cookies[i].Expired(now) {
			expired++
		}
		seen[cookies[i].Key] = true
	}
	if expired > 0 {
		warnings = append(warnings, fmt.Sprintf("%s %s expired and %s left out.",
			words.Count(expired, "cookie"), words.Plural(expired, "has", "have"), words.Plural(expired, "was", "were")))
	}
	if repeated > 0 {
		warnings = append(warnings, fmt.Sprintf("%s %s the name, domain and path of an earlier one. The last is used, as in a browser.",
			words.Count(repeated, "cookie"), words.Plural(repeated, "repeats", "repeat")))
	}
	return warnings
}
