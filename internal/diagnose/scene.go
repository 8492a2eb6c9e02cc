// Package diagnose turns cookies and traffic into findings and purge plans.
// It is pure: it reads no clock, file or browser.
package diagnose

import (
	"slices"
	"time"

	"cookieclash/internal/conflict"
	"cookieclash/internal/group"
	"cookieclash/internal/known"
	"cookieclash/internal/login"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// Scene is everything that is known at one moment.
type Scene struct {
	Rules rfc6265.Rules
	Now   time.Time
	// Cookies are in header order within each site.
	Cookies   []rfc6265.Cookie
	Protected map[rfc6265.Key]bool
	Origins   record.Origins
	// Log is nil for a jar alone. Site is the one whose part of it is judged, and Refusals are those of that site to explain.
	Log      *login.Reading
	Site     string
	Refusals []*login.Refusal
	concerns func(*record.Entry) bool
	conflict.Use
	// Tests and Accusations are what repeating requests has shown.
	Tests       conflict.Tests
	Accusations []Accusation
	// Hosts holds an address for each host that was seen in use.
	Hosts []rfc6265.URL
	// Stack is the site's server, or nil if it is unknown.
	Stack *known.Stack
	// IsLive is set for a browser's own cookies, of which none is called stale on a guess.
	IsLive bool
	// IsPasted is set for headers that were copied out of a flow, so that nothing can show what came of them.
	IsPasted bool
	// Deleted says when the user last deleted a cookie.
	Deleted map[rfc6265.Key]time.Time
}

// UseLog gives the scene a site's part of a log. concerns picks the requests whose failures count, and is nil for all.
func (s *Scene) UseLog(log *login.Reading, site string, concerns func(*record.Entry) bool) {
	s.Log, s.Site = log, site
	s.concerns = func(e *record.Entry) bool { return e.Site() == site && (concerns == nil || concerns(e)) }
	s.Refusals = slices.DeleteFunc(log.Unended(), func(f *login.Refusal) bool { return !s.concerns(f.Entry) })
}

func (s *Scene) evidence() *conflict.Evidence {
	e := &conflict.Evidence{
		Rules: s.Rules, Now: s.Now, Cookies: s.Cookies, Protected: s.Protected, Origins: s.Origins, Tests: s.Tests, IsLive: s.IsLive,
		Use: s.Use, Logins: s.sureSteps(),
	}
	for _, f := range s.Refusals {
		e.Refused = append(e.Refused, f.Entry)
	}
	return e
}

// sureSteps holds the IDs of the answers with which an attempt that was more than guessed at gave a cookie.
func (s *Scene) sureSteps() map[int]bool {
	if s.Log == nil {
		return nil
	}
	steps := map[int]bool{}
	for _, a := range s.Log.Attempts {
		for _, c := range a.Credentials {
			// A form that comes straight back may have been given an empty session.
			if a.Basis > login.Guessed && c.IsGiven && c.Set != nil && s.Log.RefusalOf(a.Post) == nil && answersWhatWasSent(a, c.Set) {
				steps[c.Set.ID] = true
			}
		}
		for _, id := range rivalAnswers(a) {
			delete(steps, id)
		}
	}
	return steps
}

// answersWhatWasSent is false for a page or call that merely came next, which may hand anyone an empty session.
func answersWhatWasSent(a *login.Attempt, e *record.Entry) bool {
	return slices.ContainsFunc(a.Steps, func(step *record.Entry) bool { return step.Chain == e.Chain && (step == a.Post || step.Writes()) })
}

// rivalAnswers lists those with which one host gave one name in different scopes, so that any of them may be the login.
func rivalAnswers(a *login.Attempt) (ids []int) {
	given := slices.DeleteFunc(slices.Clone(a.Credentials), func(c *login.Credential) bool { return !c.IsGiven || c.Set == nil })
	for _, namesakes := range group.By(given, func(c **login.Credential) [2]string {
		base, _, _ := conflict.ChunkOf((*c).Name)
		return [2]string{(*c).Set.URL.Host, base}
	}) {
		first := namesakes[0]
		if slices.ContainsFunc(namesakes, func(c *login.Credential) bool {
			key := c.Key
			key.Name = first.Name
			return c.Set != first.Set && key != first.Key
		}) {
			for _, c := range namesakes {
				ids = append(ids, c.Set.ID)
			}
		}
	}
	return ids
}

// lines yields each of the site's lines with its entry, oldest first.
func (s *Scene) lines(yield func(*record.Entry, *record.Line) bool) {
	for _, e := range s.Log.OnSite(s.Site) {
		for _, line := range e.Lines {
			if !yield(e, line) {
				return
			}
		}
	}
}

// refusalWith finds the latest refusal whose request carried one of the cookies.
func (s *Scene) refusalWith(cookies []rfc6265.Cookie) *login.Refusal {
	for _, f := range slices.Backward(s.Refusals) {
		if slices.ContainsFunc(cookies, func(c rfc6265.Cookie) bool { return carries(f, &c) }) {
			return f
		}
	}
	return nil
}

func carries(f *login.Refusal, c *rfc6265.Cookie) bool {
	return f.Carried(c) && (c.Domain == "" || f.IsInScopeOf(c.Key))
}

func (s *Scene) refusalOf(e *record.Entry) *login.Refusal {
	if at := slices.IndexFunc(s.Refusals, func(f *login.Refusal) bool { return f.Entry == e }); at >= 0 {
		return s.Refusals[at]
	}
	return nil
}

// Conflicts finds every conflict, the worst first, and decides which members are stale.
func (s *Scene) Conflicts() []conflict.Conflict { return s.evidence().Conflicts() }
