package diagnose

import (
	"cmp"
	"slices"
	"sync"

	"cookieclash/internal/traffic"
)

// checks is every way to find something wrong, in the order of the report.
var checks = []*check{
	culpritCheck,
	duplicateCheck,
	lookAlikeCheck,
	mismatchedPairCheck,
	chunkMismatchCheck,
	headerTooLargeCheck,
	wideScopeCheck,
	missedDeletionCheck,
	outlivedCheck,
	rejectedCheck,
	portOverwriteCheck,
}

// check finds one kind of thing.
type check struct {
	kind  Kind
	reads evidence
	// run leaves the findings' Kind to the driver.
	run func(*pass) []Finding
	// marks, if set, picks out the requests that show this kind. A check that reads facts needs none.
	marks func(*Scene, *traffic.Row) bool
	// subject, if set, says which sightings in a recording are one finding. By default they share a name and a host.
	subject func(*Finding) subject
}

// evidence is what a check reads, which tells a replay when to run it.
type evidence int

const (
	// scopes of cookies are judged at each request, and whenever a cookie is stored.
	scopes evidence = 1 << iota
	// values are judged only as they are sent, because between two responses they may be out of step.
	values
	// sizes are values that can be judged even where a header's scopes are unknown.
	sizes
	// reach is which of all the hosts seen get a cookie.
	reach
	// facts are what the traffic did.
	facts
)

// pass is one run over a scene, with what several checks share.
type pass struct {
	*Scene
	conflicts func() []Conflict
	// wholes has a list for each site.
	wholes func() [][]Whole
	// request is set when the scene's cookies are those of one recorded request.
	request *traffic.Row
	// past asks for all that happened, even if it has been mended since.
	past bool
}

func (s *Scene) pass() *pass {
	return &pass{Scene: s, conflicts: sync.OnceValue(s.Conflicts), wholes: sync.OnceValue(func() (wholes [][]Whole) {
		for _, cookies := range BySite(s.Cookies) {
			wholes = append(wholes, Wholes(cookies))
		}
		return wholes
	})}
}

// Findings diagnoses the scene: the conflicts first, and notes last.
func (s *Scene) Findings() []Finding {
	p := s.pass()
	return NotesLast(append(p.run(scopes|values|sizes|reach), p.judgeFacts()...))
}

func (p *pass) run(read evidence) (findings []Finding) {
	for _, c := range checks {
		if c.reads&read != 0 {
			for _, f := range c.run(p) {
				f.Kind, f.check = c.kind, c
				findings = append(findings, f)
			}
		}
	}
	return findings
}

// judgeFacts gives the latest finding of each kind, name and host, in the order of the traffic.
func (p *pass) judgeFacts() []Finding {
	findings := p.run(facts)
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(b.Exchange-a.Exchange, cmp.Compare(b.Kind, a.Kind), cmp.Compare(b.Name, a.Name))
	})
	seen := map[sightingKey]bool{}
	findings = slices.DeleteFunc(findings, func(f Finding) bool {
		later := seen[keyOf(&f)]
		seen[keyOf(&f)] = true
		return later
	})
	slices.Reverse(findings)
	return findings
}

// judgePast is what some facts showed to be wrong at any point.
func judgePast(happened traffic.Facts) []Finding {
	return (&pass{Scene: &Scene{Facts: happened}, past: true}).judgeFacts()
}

// ProblemsOf lists the kinds of problem that one exchange shows.
func (s *Scene) ProblemsOf(row *traffic.Row) (kinds []Kind) {
	found := judgePast(row.Facts())
	for _, c := range checks {
		if c.marks != nil && c.marks(s, row) || slices.ContainsFunc(found, func(f Finding) bool { return f.check == c && !f.IsNote }) {
			kinds = append(kinds, c.kind)
		}
	}
	return kinds
}

// eachSite makes a check's function from one that judges the cookies of a single site.
func eachSite(judge func(*Scene, []Whole) []Finding) func(*pass) []Finding {
	return func(p *pass) (findings []Finding) {
		for _, wholes := range p.wholes() {
			findings = append(findings, judge(p.Scene, wholes)...)
		}
		return findings
	}
}
