package diagnose

import (
	"slices"
	"strings"

	"cookieclash/internal/login"
	"cookieclash/internal/record"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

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

// weighed makes a note of a clash with which a recording shows requests to have worked, and none to have failed.
func (r *Replay) weighed(f Finding, reading *login.Reading) Finding {
	if f.Kind != Duplicate || f.IsNote || f.Failure != nil || r.isPasted {
		return f
	}
	carrying := slices.DeleteFunc(slices.Clone(reading.OnSite(rfc6265.Site(f.Host))), func(e *record.Entry) bool {
		return !slices.ContainsFunc(e.Duplicates, func(name string) bool { return strings.HasPrefix(name, f.Name) })
	})
	hasErred := slices.ContainsFunc(carrying, func(e *record.Entry) bool { return record.IsError(e.Status) })
	outlivedLogout := slices.ContainsFunc(r.found, func(s *sighting) bool { return s.Kind == MissedDeletion && s.Name == f.Name && !s.IsNote })
	if f.IsNote = len(carrying) > 0 && !hasErred && !outlivedLogout; f.IsNote && f.Conflict != nil {
		f.Conflict.IsDormant = true
	}
	return f
}
