package diagnose

import (
	"cmp"
	"slices"

	"cookieclash/rfc6265"
)

// sighting is a finding that was predicted, or that a recorded header showed.
type sighting struct {
	Finding
	wasSent, disproved bool
}

type sightingKey struct {
	kind Kind
	subject
}

// subject is what a finding is about.
type subject struct {
	name, host, path string
	partition        rfc6265.Partition
}

// nameOnSite is the subject of a finding that is the same for every host of a site.
func nameOnSite(f *Finding) subject { return subject{name: f.Name, host: rfc6265.Site(f.Host)} }

func keyOf(f *Finding) sightingKey {
	if f.check.subject != nil {
		return sightingKey{f.Kind, f.check.subject(f)}
	}
	return sightingKey{f.Kind, subject{name: f.Name, host: f.Host}}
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
		hasLostItsFailure := f.Failure == nil && s.Failure != nil
		if f.extent < s.extent || hasLostItsFailure && f.IsNote {
			continue
		}
		if hasLostItsFailure {
			f.Failure = s.Failure
		}
		if hasLostItsFailure || s.wasSent && !wasSent {
			f.Trail = cmp.Or(s.Trail, f.Trail)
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

// isExplained is true for a duplicate of unknown scopes whose scopes came to light later.
func (r *Replay) isExplained(s *sighting) bool {
	return s.LacksScopes && s.Cookies == nil && slices.ContainsFunc(r.found, func(other *sighting) bool {
		return other.Conflict != nil && !other.disproved && other.Name == s.Name && other.Conflict.Receives(s.Host)
	})
}
