package remedy

import (
	"slices"

	"cookieclash/internal/conflict"
	"cookieclash/internal/diagnose"
	"cookieclash/rfc6265"
)

// direction is which way an app moved a cookie's Domain.
type direction int

const (
	// unmoved is for a finding in which the Domain plays no part.
	unmoved direction = iota
	unknown
	narrowed
	widened
)

// directionOf also gives, for a widened cookie, the Domain that the lines must leave alone.
func directionOf(f *diagnose.Finding) (way direction, kept string) {
	switch {
	case f.Conflict != nil:
		return conflictDirection(f.Conflict)
	case f.LacksScopes:
		return unknown, ""
	case len(f.Stale) == 0:
		return unmoved, ""
	// A replacement may differ in its partition alone.
	case f.Replacement != nil && f.Replacement.Domain == f.Stale[0].Domain && f.Replacement.HostOnly == f.Stale[0].HostOnly:
		return unmoved, ""
	// The replacement is gone, but no scope is narrower than host-only, and none is wider than the site.
	case !slices.ContainsFunc(f.Stale, func(c rfc6265.Cookie) bool { return !c.HostOnly }):
		return widened, f.Host
	case !slices.ContainsFunc(f.Stale, func(c rfc6265.Cookie) bool { return c.HostOnly || c.Domain != rfc6265.Site(f.Host) }):
		return narrowed, ""
	default:
		return unknown, ""
	}
}

func conflictDirection(c *conflict.Conflict) (way direction, kept string) {
	for _, old := range c.Members {
		for _, other := range c.Members {
			isSpent := old.Verdict == conflict.Stale && old.Basis != conflict.Guess && other.Verdict != conflict.Stale
			isSuperseded := other.Verdict == conflict.Live && old.Verdict != conflict.Live && old.Path == other.Path
			proven := isSpent || isSuperseded
			switch {
			case proven && other.Verdict == conflict.Live && isWider(other.Key, old.Key):
				kept = other.Domain
			case proven && isWider(old.Key, other.Key):
				way = narrowed
			case isWider(old.Key, other.Key):
				way = max(way, unknown)
			}
		}
	}
	// A host that left a parent for its own name has narrowed, even if it once set no Domain at all.
	if kept == "" || way == narrowed && kept == c.Host {
		return way, ""
	}
	return widened, kept
}

func isWider(a, b rfc6265.Key) bool {
	return isUnder(b.Domain, a.Domain) || a.Domain == b.Domain && !a.HostOnly && b.HostOnly
}

// and joins two findings on one name. Evidence outranks its absence, unless it points both ways.
func (d direction) and(other direction) direction {
	if min(d, other) == narrowed && max(d, other) == widened {
		return unknown
	}
	return max(d, other)
}
