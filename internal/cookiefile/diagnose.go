package cookiefile

import (
	"fmt"
	"io"

	"cookieclash/internal/diagnose"
	"cookieclash/internal/stack"
	"cookieclash/internal/traffic"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// Diagnose reads a file and finds what is wrong in it, for the command and the panel alike.
// Traffic is replayed on its own clock, and a jar is judged at o.Now. stackOf may return nil.
func Diagnose(r io.Reader, o Options, stackOf func(site string) *stack.Stack) (*File, diagnose.Summary, error) {
	var replay *diagnose.Replay
	// The replay starts with its first exchange, by when a HAR has named its browser.
	record := func(x *traffic.Exchange) {
		if replay == nil {
			replay, o.KeepRules = diagnose.NewReplay(o.Rules, stackOf), true
		}
		replay.Record(x)
	}
	file, err := read(r, &o, record)
	if err != nil {
		return nil, diagnose.Summary{}, err
	}
	file.Rules = o.Rules
	if file.Format != HAR && len(file.Exchanges) == 0 {
		var hosts []rfc6265.URL
		if o.URL.Host != "" {
			hosts = append(hosts, o.URL)
		}
		file.Warnings = append(file.Warnings, leftOut(file.Cookies, o)...)
		return file, diagnose.Summarize(o.Rules, file.Cookies, hosts, stackOf, o.Now), nil
	}
	for _, x := range file.Exchanges {
		record(x)
	}
	summary := replay.Summary()
	if replay.Overflowed() {
		file.Warnings = append(file.Warnings, fmt.Sprintf("Only the first %s findings are kept.", words.Number(diagnose.MostFindings)))
	}
	return file, summary, nil
}

// leftOut warns of the cookies that a browser given this file would not hold.
func leftOut(cookies []rfc6265.Cookie, o Options) (warnings []string) {
	expired, repeated := 0, 0
	seen := make(map[rfc6265.Key]bool, len(cookies))
	for i := range cookies {
		if seen[cookies[i].Key] {
			repeated++
		} else if cookies[i].Expired(o.Now) {
			expired++
		}
		seen[cookies[i].Key] = true
	}
	if expired > 0 {
		warnings = append(warnings, fmt.Sprintf("%s %s expired and %s left out.",
			words.Count(expired, "cookie"), words.Plural(expired, "has", "have"), words.Plural(expired, "was", "were")))
	}
	if repeated > 0 {
		warnings = append(warnings, fmt.Sprintf("%s %s the name and scope of an earlier one. The last is used, as in a browser.",
			words.Count(repeated, "cookie"), words.Plural(repeated, "repeats", "repeat")))
	}
	return warnings
}
