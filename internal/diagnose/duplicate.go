package diagnose

import (
	"fmt"
	"slices"

	"cookieclash/internal/conflict"
	"cookieclash/internal/describe"
	"cookieclash/internal/login"
	"cookieclash/internal/record"
	"cookieclash/internal/words"
)

// Duplicate is a name that reaches a server more than once in one request.
const Duplicate Kind = "duplicate"

var duplicateCheck = &check{
	kind: Duplicate, step: login.Read, brief: "arrives more than once",
	reads: scopes, run: duplicates, traits: Traits{IsMendedByDeletion: true},
	marks: func(_ *Scene, row *record.Entry) bool {
		return slices.ContainsFunc(row.Duplicates, func(name string) bool { return !isBystander(name) })
	},
	subject: func(f *Finding) subject {
		if c := f.Conflict; c != nil {
			return subject{f.Name, f.Host, c.Path, c.Partition}
		}
		return subject{name: f.Name, host: f.Host}
	},
}

func duplicates(p *pass) []Finding {
	conflicts := p.conflicts()
	findings := make([]Finding, len(conflicts))
	for i := range conflicts {
		findings[i] = p.duplicate(&conflicts[i])
	}
	if p.request != nil && len(p.request.Duplicates) > 0 {
		findings = append(findings, p.unplacedDuplicates()...)
	}
	return findings
}

func (s *Scene) duplicate(c *conflict.Conflict) Finding {
	f := Finding{Name: c.Name, Host: c.Host, Cookies: c.Carried(), Conflict: c}
	f.Cause = fmt.Sprintf("%s reaches %s %s, from %s.", describe.Name(c.Name), c.Host, words.Times(len(c.Members)),
		describe.Scopes(f.Cookies))
	f.Next = "Purge the stale cookie, and have the server delete it for every user."
	if at := slices.IndexFunc(c.Members, func(m conflict.Member) bool { return m.Verdict == conflict.Stale && m.Owner != "" }); at >= 0 {
		f.Next = "A purge mends this browser, and signs it out of " + c.Members[at].Owner +
			". To keep both logins, give each environment a cookie name of its own."
	}
	if difference := c.Difference(); difference != "" {
		f.Next = "These differ in " + difference + ". Delete the cookie that this app does not use."
	}
	if f.Stale, f.Basis = c.Stale(); c.Harmless != "" {
		f.IsNote, f.Next = true, c.Harmless
		return f
	}
	f.Failure, f.IsNote = s.refusalOf(s.evidence().FailureCarrying(c)), c.IsDormant
	switch c.Tested {
	case conflict.NoneWorks:
		f.Next = "The server accepts none of them. Log in again."
	case conflict.Unclear:
		f.Next = "The server's answers do not show which cookie is the good one. Delete the cookie that this app does not use."
	default:
	}
	c.Remarks = nil
	if c.IsSample {
		c.Remarks = []string{"This name is on too many hosts and paths to list or judge every clash."}
	}
	if member, origin, moved := s.movedScope(c); moved {
		f.Exchange = origin.Exchange
		c.Remarks = append(c.Remarks, s.movedScopeRemark(c, member, origin))
	}
	if !slices.ContainsFunc(c.Members, func(m conflict.Member) bool { return m.Value() != c.Members[0].Value() }) {
		c.Remarks = append(c.Remarks, "The values are equal for now, and will differ once only one is renewed.")
	}
	if member, origin, returned := s.returned(c); returned {
		f.Exchange = origin.Exchange
		c.Remarks = append(c.Remarks, fmt.Sprintf("The one on %s came back after it was deleted, because %s still sets it.",
			describe.Scope(member.Key), origin.URL.Host))
		f.Next = "Purging will not last: give one of them a new name, or narrow the Domain that " + origin.URL.Host + " sets."
		c.Returns = true
	}
	for _, remark := range c.Remarks {
		f.Cause += " " + remark
	}
	return f
}

// movedScope finds the response of a receiving host that made the conflict.
func (s *Scene) movedScope(c *conflict.Conflict) (*conflict.Member, record.Origin, bool) {
	for _, set := range s.evidence().LastSetByReceivers(c) {
		if set.Origin.BesideOlder {
			return set.Member, set.Origin, true
		}
	}
	return nil, record.Origin{}, false
}

func (s *Scene) movedScopeRemark(c *conflict.Conflict, member *conflict.Member, origin record.Origin) string {
	remark := fmt.Sprintf("%s set it on %s and left the other in place.", opening(origin.URL, origin.Script), describe.Scope(member.Key))
	switch {
	// Nobody's code means to delete another host's login.
	case slices.ContainsFunc(c.Members, func(m conflict.Member) bool { return m.Owner != "" }) && s.Stack == nil:
		return remark
	case s.Stack == nil:
		return remark + " If your code does delete it: some frameworks keep one cookie per name in a response, and lose the deletion."
	case s.Stack.OneCookiePerName:
		return remark + " If your code does delete it: a " + s.Stack.Name +
			" response keeps one cookie per name, so the deletion never leaves the server."
	default:
		return remark
	}
}

// returned finds a member that another host set again after the user deleted it.
func (s *Scene) returned(c *conflict.Conflict) (*conflict.Member, record.Origin, bool) {
	for i := range c.Members {
		for _, part := range c.Members[i].Parts {
			origin, seen := s.Origins.Of(&part)
			if deleted, ok := s.Deleted[part.Key]; ok && seen && origin.At.After(deleted) && !c.Receives(origin.URL.Host) {
				return &c.Members[i], origin, true
			}
		}
	}
	return nil, record.Origin{}, false
}

// unplacedDuplicates reports the repeated names that no conflict of known scopes explains.
func (p *pass) unplacedDuplicates() []Finding {
	var findings []Finding
	pairs := record.Pairs(p.request.Header)
	for _, whole := range conflict.Wholes(pairs) {
		times, counts := 0, map[string]int{}
		for _, part := range whole.Parts {
			counts[part.Name]++
			times = max(times, counts[part.Name])
		}
		if times < 2 || slices.ContainsFunc(p.conflicts(), func(c conflict.Conflict) bool { return c.Name == whole.Name }) {
			continue
		}
		f := Finding{
			Name: whole.Name, Host: p.request.URL.Host, LacksScopes: true,
			Cause: fmt.Sprintf("%s reaches %s %s.", describe.Name(whole.Name), p.request.URL.Host, words.Times(times)),
			Next: "The recording does not give each one's domain and path, so none is called stale. Look them up in the browser, " +
				"and have the server delete the old one.",
		}
		if failure := p.refusalOf(p.request); failure != nil && !isBystander(whole.Name) {
			f.Failure, f.Gist = failure, describe.Name(whole.Name)+" arrives "+words.Times(times)
		}
		f.IsNote = f.Failure == nil && (isBystander(whole.Name) || p.IsCalm && !p.MayBeLogin(whole.Role().Role))
		if p.Stack != nil {
			f.Cause += fmt.Sprintf(" %s reads the %s.", p.Stack.Name, map[bool]string{false: "first", true: "last"}[p.Stack.ReadsLast])
		}
		findings = append(findings, f)
	}
	return findings
}
