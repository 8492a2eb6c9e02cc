package diagnose

import (
	"fmt"
	"slices"

	"cookieclash/internal/conflict"
	"cookieclash/internal/describe"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

// outlivedCheck finds the old cookie that a host gets again once its replacement has run out. No response ever deleted it.
var outlivedCheck = &check{
	kind: MissedDeletion, step: Stored, brief: "outlived its replacement",
	reads: facts | failures, run: outlived, traits: Traits{IsMendedByDeletion: true},
}

func outlived(p *pass) (findings []Finding) {
	for _, r := range p.Facts.Replacements {
		held := p.deletable([]rfc6265.Cookie{r.Old})
		failed := slices.IndexFunc(p.Facts.Failures, func(f *traffic.Failure) bool {
			return f.URL.Host == r.By.URL.Host && f.Carried(&r.Old)
		})
		hasOutlived := r.Lapsed && len(held) > 0 && !p.holds(r.New)
		if !hasOutlived || failed < 0 || isBystander(r.Old.Name) {
			continue
		}
		findings = append(findings, Finding{
			Name: r.Old.Name, Host: r.By.URL.Host, Exchange: r.By.Exchange, Cookies: held, Stale: held, Deletable: held,
			Basis:       basisOf(r, p.Facts.Failures[failed]),
			Replacement: &r.New, Failure: p.Facts.Failures[failed], Line: DeletionLine(r.Old),
			Gist: "an old " + describe.Name(r.Old.Name) + " outlived its replacement",
			Cause: fmt.Sprintf("%s replaced %s without deleting it. The new one has run out, so the old one is sent in its place.",
				opening(r.By.URL, r.By.Script), describe.Label(r.Old.Key)),
			Next: "Delete it, and have the server send this line whenever it sets the new one.",
		})
	}
	return findings
}

// holds passes over an expired cookie, which Firefox goes on listing.
func (s *Scene) holds(key rfc6265.Key) bool {
	return slices.ContainsFunc(s.Cookies, func(c rfc6265.Cookie) bool { return c.Key == key && !c.Expired(s.Now) })
}

// outlivers picks out the cookies that a host was seen to replace with one that is now gone.
func (s *Scene) outlivers(cookies []rfc6265.Cookie, host string) (stale []rfc6265.Cookie, replacement *traffic.Replacement) {
	for _, c := range s.deletable(cookies) {
		if at := slices.IndexFunc(s.Facts.Replacements, func(r *traffic.Replacement) bool {
			return r.Old.Key == c.Key && r.Old.Value == c.Value && r.By.URL.Host == host && !s.holds(r.New)
		}); at >= 0 {
			stale, replacement = append(stale, c), s.Facts.Replacements[at]
		}
	}
	return stale, replacement
}

// basisOf wants a login and a failure, since any answer may set an empty session beside a shared login that works.
func basisOf(r *traffic.Replacement, failure *traffic.Failure) conflict.Basis {
	if r.By.IsSureLogin && failure != nil && failure.Row.Status != 403 {
		return conflict.Seen
	}
	return conflict.Guess
}
