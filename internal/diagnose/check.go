package diagnose

import (
	"cmp"
	"slices"
	"sync"

	"cookieclash/internal/conflict"
	"cookieclash/internal/traffic"
)

// checks is every way to find something wrong, the likeliest cause of a failure first.
var checks = []*check{
	culpritCheck,
	duplicateCheck,
	lookAlikeCheck,
	mismatchedPairCheck,
	chunkMismatchCheck,
	pileUpCheck,
	headerTooLargeCheck,
	wideScopeCheck,
	corsCheck,
	missedDeletionCheck,
	outlivedCheck,
	rejectedCheck,
	portOverwriteCheck,
	notKeptCheck,
	lostCheck,
	withheldCheck,
	csrfCheck,
	neverSetCheck,
	unreturnedCheck,
	badValueCheck,
	deletedCheck,
	bypassedCheck,
	serverRefusedCheck,
}

// check finds one kind of thing.
type check struct {
	kind  Kind
	reads evidence
	// run leaves the findings' Kind to the driver.
	run func(*pass) []Finding
	// step is where it breaks a cookie's trail, and brief says how in a few words, unless the finding does.
	step  Step
	brief string
	// traits are given to each of its findings.
	traits Traits
	// yields drops a finding whose failure an earlier check has explained.
	yields bool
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
	// failures are the requests that were turned away, which a replay judges as each happens.
	failures

	everything = scopes | values | sizes | reach | facts | failures
)

// pass is one run over a scene, with what several checks share.
type pass struct {
	*Scene
	conflicts func() []conflict.Conflict
	// wholes has a list for each site.
	wholes func() [][]conflict.Whole
	// request is set when the scene's cookies are those of one recorded request.
	request *traffic.Row
	// past asks for all that happened, even if it has been mended since.
	past bool
	// explained holds the failures that a finding has accounted for.
	explained map[*traffic.Failure]bool
}

func (s *Scene) pass() *pass {
	return &pass{Scene: s, conflicts: sync.OnceValue(s.Conflicts), wholes: sync.OnceValue(func() (wholes [][]conflict.Whole) {
		for _, cookies := range conflict.BySite(s.Cookies) {
			wholes = append(wholes, conflict.Wholes(cookies))
		}
		return wholes
	})}
}

// Findings diagnoses the scene: what is to blame for a failure first, and notes last.
func (s *Scene) Findings() []Finding {
	return Ranked(s.pass().run(everything))
}

// run is the driver. It gives what the jar shows in the order of the checks, and then what happened in the order of the traffic.
func (p *pass) run(read evidence) []Finding {
	var standing, happened []Finding
	for _, c := range checks {
		if c.reads&read == 0 {
			continue
		}
		for _, f := range c.run(p) {
			if c.yields && p.explained[f.Failure] {
				continue
			}
			f.Kind, f.check, f.Traits = c.kind, c, c.traits
			p.weigh(&f)
			p.explain(&f)
			f.Trail = p.trailOf(&f)
			if c.reads&(facts|failures) == 0 {
				standing = append(standing, f)
			} else {
				happened = append(happened, f)
			}
		}
	}
	return append(standing, latestOfEach(happened)...)
}

// weigh makes a note of what is wrong with another site's cookies, where that has no consequence. It leaves a guess to the user.
func (p *pass) weigh(f *Finding) {
	isOfItsLogin := p.IsCalled && f.ConcernsLogin()
	mayExplainError := f.Failure != nil || f.IsProven || p.HasErred && f.Conflict != nil
	if p.IsThirdParty && !mayExplainError && !isOfItsLogin {
		f.IsNote, f.Stale = true, nil
	}
	if p.IsLive && f.Basis == conflict.Guess {
		f.Stale = nil
	}
}

func (p *pass) explain(f *Finding) {
	// An untidy cookie that is no login leaves room for another cause.
	isSideIssue := f.sharesBlame || f.IsMendedByDeletion && (f.IsNote || !f.ConcernsLogin())
	if f.Failure == nil || isSideIssue {
		return
	}
	if p.explained == nil {
		p.explained = map[*traffic.Failure]bool{}
	}
	p.explained[f.Failure] = true
	// Others may have missed the same cookie, and the answer that shows the finding may itself have been an attempt to set it again.
	for _, other := range p.Facts.Failures {
		if missing := other.Missing; missing != nil && missing.Cookie.Name == f.Name {
			p.explained[other] = p.explained[other] || other.Exchange == f.Exchange || missing.Set.Exchange == f.Exchange
		}
	}
}

// latestOfEach keeps one finding of each kind and subject.
func latestOfEach(findings []Finding) []Finding {
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(b.latest()-a.latest(), cmp.Compare(b.Kind, a.Kind), cmp.Compare(b.Name, a.Name))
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
	p := (&Scene{Facts: happened}).pass()
	p.past = true
	return p.run(facts | failures)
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
func eachSite(judge func(*Scene, []conflict.Whole) []Finding) func(*pass) []Finding {
	return func(p *pass) (findings []Finding) {
		for _, wholes := range p.wholes() {
			findings = append(findings, judge(p.Scene, wholes)...)
		}
		return findings
	}
}
