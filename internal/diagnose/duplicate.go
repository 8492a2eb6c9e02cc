package diagnose

import (
	"fmt"
	"slices"

	"cookieclash/internal/describe"
	"cookieclash/internal/words"
)

func (s *Scene) duplicates(conflicts []Conflict) []Finding {
	findings := make([]Finding, len(conflicts))
	for i := range conflicts {
		findings[i] = s.duplicate(&conflicts[i])
	}
	return findings
}

func (s *Scene) duplicate(c *Conflict) Finding {
	f := Finding{Kind: Duplicate, Name: c.Name, Host: c.Host, Cookies: c.Carried(), Conflict: c}
	f.Cause = fmt.Sprintf("%s reaches %s %s, from %s.", describe.Name(c.Name), c.Host, words.Times(len(c.Members)), describe.Scopes(f.Cookies))
	f.Next = "Purge the stale cookie, and have the server delete it for every user."
	if difference := c.Difference(); difference != "" {
		f.Next = "These differ in " + difference + ". Choose the one to keep."
	}
	c.Remarks = nil
	if member, origin, moved := s.movedScope(c); moved {
		f.Exchange = origin.Exchange
		c.Remarks = append(c.Remarks, s.movedScopeRemark(member, origin))
	}
	if !slices.ContainsFunc(c.Members, func(m Member) bool { return m.Value() != c.Members[0].Value() }) {
		c.Remarks = append(c.Remarks, "The values are equal for now, and will differ once only one is renewed.")
	}
	if member, origin, returned := s.returned(c); returned {
		f.Exchange = origin.Exchange
		c.Remarks = append(c.Remarks, fmt.Sprintf("The one on %s came back after it was deleted, because %s still sets it.", describe.Scope(member.Key), origin.URL.Host))
		f.Next = "Purging will not last: give one of them a new name, or narrow the Domain that " + origin.URL.Host + " sets."
		c.Returns = true
	}
	for _, remark := range c.Remarks {
		f.Cause += " " + remark
	}
	return f
}

// movedScope finds the response of a receiving host that made the conflict.
func (s *Scene) movedScope(c *Conflict) (*Member, Origin, bool) {
	for _, set := range s.lastSetByReceivers(c) {
		if set.origin.BesideOlder {
			return set.member, set.origin, true
		}
	}
	return nil, Origin{}, false
}

func (s *Scene) movedScopeRemark(member *Member, origin Origin) string {
	remark := fmt.Sprintf("%s set it on %s without deleting the old scope.", origin.URL.Host+words.Shorten(origin.URL.Path, 60), describe.Scope(member.Key))
	switch {
	case s.Stack == nil:
		return remark + " If your code does delete it: Django, Next.js and some others keep one cookie per name in a response, and lose the deletion."
	case s.Stack.OneCookiePerName:
		return remark + " If your code does delete it: a " + s.Stack.Name + " response keeps one cookie per name, so the deletion never leaves the server."
	default:
		return remark
	}
}

// returned finds a member that another host set again after the user deleted it.
func (s *Scene) returned(c *Conflict) (*Member, Origin, bool) {
	for i := range c.Members {
		for _, part := range c.Members[i].Parts {
			origin, seen := s.OriginOf(&part)
			if deleted, ok := s.Deleted[part.Key]; ok && seen && origin.At.After(deleted) && !c.Receives(origin.URL.Host) {
				return &c.Members[i], origin, true
			}
		}
	}
	return nil, Origin{}, false
}
