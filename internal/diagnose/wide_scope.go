package diagnose

import (
	"fmt"
	"slices"

	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// wideScopes notes the login cookies that several seen hosts get. One in a conflict has a finding already.
func (s *Scene) wideScopes(conflicts []Conflict) []Finding {
	inConflict := map[rfc6265.Key]bool{}
	for _, conflict := range conflicts {
		for _, member := range conflict.Members {
			inConflict[member.Key] = true
		}
	}
	hosts := words.Distinct(s.Hosts, func(u rfc6265.URL) string { return u.Host })
	var findings []Finding
	for _, whole := range Wholes(s.Cookies) {
		if whole.HostOnly || inConflict[whole.Key] || !isLogin(&whole.Parts[0]) {
			continue
		}
		reached := slices.DeleteFunc(slices.Clone(hosts), func(host string) bool { return !whole.MatchesHost(host) })
		if len(reached) < 2 {
			continue
		}
		origin, _ := s.OriginOf(&whole.Parts[0])
		findings = append(findings, Finding{
			Kind: WideScope, Name: whole.Name, Host: whole.Domain, IsNote: true, Cookies: whole.Parts, Exchange: origin.Exchange,
			Cause: fmt.Sprintf("%s looks like a login cookie, and Domain=%s sends it to %s.", describe.Name(whole.Name), whole.Domain, words.List(reached)),
			Next:  "Unless these hosts are meant to share the login, leave out Domain.",
		})
	}
	return findings
}
