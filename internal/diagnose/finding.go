package diagnose

import (
	"slices"

	"cookieclash/internal/describe"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

// Kind names a finding. Each is declared beside its check. Scripts rely on these names.
type Kind string

// Finding is one thing that is wrong, or worth knowing.
type Finding struct {
	Kind Kind
	// Name is the cookie's name, and Host is the host that suffers.
	Name, Host string
	// Cause and Next are sentences that hold no part of any value.
	Cause, Next string
	// Detail comes from values, such as a token's user, so it is masked with them.
	Detail string
	// Line is a Set-Cookie line that would work, if there is one.
	Line string
	// IsNote marks a finding that is no problem.
	IsNote bool
	// Cookies are those concerned. For a missed deletion, they are the survivors.
	Cookies []rfc6265.Cookie
	// Stale are those of them that the one click deletes, and Basis is how that is known.
	Stale []rfc6265.Cookie
	Basis Basis
	// Deletable are those that the user may want to delete, though nothing shows them to be stale.
	Deletable []rfc6265.Cookie
	// Conflict is set for a duplicate whose members' scopes are known.
	Conflict *Conflict
	// Failure is the request that this is to blame for, if one is known.
	Failure *traffic.Failure
	// Exchange is the ID of the request that shows the finding, or 0.
	Exchange int

	check *check
	// extent says how bad it is. Of several sightings in a recording, the worst is kept.
	extent int
}

// NotesLast moves the notes behind the problems.
func NotesLast(findings []Finding) []Finding {
	notes := slices.DeleteFunc(slices.Clone(findings), func(f Finding) bool { return !f.IsNote })
	return append(slices.DeleteFunc(findings, func(f Finding) bool { return f.IsNote }), notes...)
}

// actor names who did something, in the middle of a sentence.
func actor(u rfc6265.URL, script bool) string {
	if script {
		return "a script on " + u.Host
	}
	return describe.Place(u)
}

// opening is actor at the start of a sentence, where a host keeps its case.
func opening(u rfc6265.URL, script bool) string {
	if script {
		return "A script on " + u.Host
	}
	return describe.Place(u)
}
