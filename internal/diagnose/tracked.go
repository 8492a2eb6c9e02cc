package diagnose

import (
	"cmp"
	"slices"
	"time"

	"cookieclash/rfc6265"
)

// mostFindingsOfAName bounds what one cookie name can raise from many hosts.
const mostFindingsOfAName = 20

// tracked is a finding from traffic, which later traffic may confirm, mend or disprove.
type tracked struct {
	Finding
	raised time.Time
	// witnesses are the cookies that later requests are searched for. Their scope may be unknown.
	witnesses []rfc6265.Cookie
	// refused is the line of a rejection.
	refused *Line
	origin  Origin
	// suspected findings count only once confirmed.
	suspected, confirmed bool
	// mended means that it happened, but a later response put it right.
	mended, disproved bool
}

func (t *tracked) stands() bool { return !t.disproved && (t.confirmed || !t.suspected) }

// raise replaces the earlier finding of this kind for the name and host, unless that one is better proven.
func (t turn) raise(finding *tracked) {
	finding.Host, finding.Exchange, finding.raised = t.URL.Host, t.row.ID, t.Answered
	t.row.raised = append(t.row.raised, finding)
	t.revision++
	record := t.record(finding.Name)
	record.findings = slices.DeleteFunc(record.findings, func(old *tracked) bool {
		return old.Kind == finding.Kind && old.Host == finding.Host && (!old.confirmed || old.Cause == finding.Cause && finding.confirmed)
	})
	if len(record.findings) == mostFindingsOfAName {
		record.findings = slices.Delete(record.findings, 0, 1)
	}
	record.findings = append(record.findings, finding)
}

// settle lets an accepted line put earlier findings right.
func (r *nameRecord) settle(line *Line, host string) {
	for _, t := range r.findings {
		switch t.Kind {
		case Rejected:
			t.mended = t.mended || line.stores() && t.Host == host
		case MissedDeletion:
			t.witnesses = slices.DeleteFunc(t.witnesses, func(c rfc6265.Cookie) bool { return c.Key == line.Cookie.Key })
			// A logout may delete in steps, over several redirects.
			t.mended, t.disproved = len(t.witnesses) == 0, len(t.witnesses) == 0 && !t.confirmed
		default:
		}
	}
}

// confirm notes the findings that the sent cookies bear out.
func (t turn) confirm(sent []rfc6265.Cookie) {
	for i := range sent {
		record := t.record(sent[i].Name)
		for _, finding := range record.findings {
			if finding.Kind == MissedDeletion && !finding.confirmed && finding.Exchange != t.row.ID && finding.Host == t.URL.Host && !finding.raised.After(t.Started) &&
				slices.ContainsFunc(finding.witnesses, func(c rfc6265.Cookie) bool { return c.Value == sent[i].Value }) {
				finding.confirmed = true
				t.revision++
			}
		}
		t.checkPortReceives(&sent[i], record)
	}
}

// findings lists the standing findings that pass a test, the latest of each kind, name and host.
func (h *History) findings(keep func(site string, t *tracked) bool) []Finding {
	var all []Finding
	for key, record := range h.names {
		first := len(all)
		for _, t := range slices.Backward(record.findings) {
			if t.stands() && keep(key.site, t) && !slices.ContainsFunc(all[first:], func(f Finding) bool { return f.Kind == t.Kind && f.Host == t.Host }) {
				all = append(all, t.Finding)
			}
		}
	}
	slices.SortFunc(all, func(a, b Finding) int {
		return cmp.Or(a.Exchange-b.Exchange, cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Name, b.Name))
	})
	return all
}

// Open lists a site's findings that still matter, given the cookies it holds now.
func (h *History) Open(site string, held []rfc6265.Cookie) []Finding {
	return h.findings(func(of string, t *tracked) bool {
		if of != site || t.mended {
			return false
		}
		return t.Kind == Rejected || slices.ContainsFunc(t.witnesses, func(witness rfc6265.Cookie) bool {
			return slices.ContainsFunc(held, func(c rfc6265.Cookie) bool {
				return c.Name == witness.Name && (c.Key == witness.Key || witness.Domain == "") && (c.Value == witness.Value || t.Kind == PortOverwrite)
			})
		})
	})
}
