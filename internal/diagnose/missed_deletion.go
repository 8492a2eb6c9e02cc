package diagnose

import (
	"fmt"
	"slices"

	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// checkDeletion raises a finding when a response deletes a name, yet an older
// cookie of that name still reaches its host.
func (t turn) checkDeletion(lines []*Line, survivors []rfc6265.Cookie) {
	deletions := slices.DeleteFunc(slices.Clone(lines), func(l *Line) bool { return !l.deletes })
	if len(deletions) == 0 {
		return
	}
	if t.Held != nil {
		// A cookie on another path may never have shown in the traffic.
		for _, c := range t.Held(t.site) {
			unseen := !c.MatchesPath(t.URL.Path) && !slices.ContainsFunc(survivors, func(known rfc6265.Cookie) bool { return known.Key == c.Key })
			if unseen && t.outlived(&c, lines) {
				survivors = append(survivors, c)
			}
		}
	}
	// Apps on /a and /b may each keep their own cookie of one name.
	if slices.ContainsFunc(deletions, func(l *Line) bool { return l.Effect == rfc6265.Deleted }) {
		survivors = slices.DeleteFunc(survivors, func(c rfc6265.Cookie) bool {
			return !slices.ContainsFunc(deletions, func(l *Line) bool { return overlap(c.Key, l.Cookie.Key) })
		})
	}
	switch {
	case len(survivors) == 0:
		t.suspectDeletion(lines)
	case !t.isTracker(&survivors[0]):
		t.raise(&tracked{Finding: t.missedDeletion(deletions, survivors), witnesses: slices.Clone(survivors)})
	}
}

func (t turn) missedDeletion(deletions []*Line, survivors []rfc6265.Cookie) Finding {
	survivor := survivors[0]
	nearest := slices.MinFunc(deletions, func(a, b *Line) int {
		return len(differences(a.Cookie.Key, survivor.Key)) - len(differences(b.Cookie.Key, survivor.Key))
	})
	why := words.List(differences(nearest.Cookie.Key, survivor.Key))
	if nearest.Effect == rfc6265.Refused {
		why = "the browser refused the line because " + describe.Because(nearest.Reasons)
	}
	return Finding{
		Kind: MissedDeletion, Name: survivor.Name, Cookies: survivors, Line: DeletionLine(survivor),
		Cause: fmt.Sprintf("%s tried to delete %s, but the one on %s still reaches it: %s.", t.where(), describe.Name(survivor.Name), describe.Scopes(survivors), why),
		Next:  "A deletion must repeat the cookie's own Domain, Path and partition. Send this line too.",
	}
}

// differences names each attribute by which a deleting line misses a cookie.
func differences(line, cookie rfc6265.Key) []string {
	domain := func(key rfc6265.Key) string {
		if key.HostOnly {
			return "no Domain"
		}
		return "Domain=" + key.Domain
	}
	var clauses []string
	add := func(differs bool, ofLine, ofCookie string) {
		if differs {
			clauses = append(clauses, "the line has "+ofLine+" where the cookie has "+ofCookie)
		}
	}
	partitioned := func(key rfc6265.Key) string {
		if key.Partition.TopLevelSite == "" {
			return "no Partitioned"
		}
		return "Partitioned"
	}
	add(domain(line) != domain(cookie), domain(line), domain(cookie))
	add(line.Path != cookie.Path, "Path="+line.Path, "Path="+cookie.Path)
	add(line.Partition != cookie.Partition, partitioned(line), partitioned(cookie))
	return clauses
}

// suspectDeletion watches the cookies of unknown scope, which only the next request can show to have survived.
func (t turn) suspectDeletion(lines []*Line) {
	name := lines[0].Cookie.Name
	var witnesses []rfc6265.Cookie
	for _, value := range t.record(name).unplaced[t.URL.Host] {
		if !slices.ContainsFunc(lines, func(l *Line) bool { return l.stores() && l.Cookie.Value == value }) {
			witnesses = append(witnesses, rfc6265.Cookie{Key: rfc6265.Key{Name: name}, Value: value})
		}
	}
	if len(witnesses) == 0 || t.isTracker(&witnesses[0]) {
		return
	}
	t.raise(&tracked{suspected: true, witnesses: witnesses, Finding: Finding{
		Kind: MissedDeletion, Name: name,
		Cause: fmt.Sprintf("%s tried to delete %s, but a later request still carried it, so its Domain or Path differs from the line's.", t.where(), describe.Name(name)),
		Next:  "The traffic does not give the cookie's scope. Look it up in the browser, and repeat its Domain and Path in the deletion.",
	}})
}
