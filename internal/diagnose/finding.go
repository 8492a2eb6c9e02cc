package diagnose

import (
	"slices"

	"cookieclash/rfc6265"
)

// Kind names a finding. Scripts rely on these names.
type Kind string

// The kinds.
const (
	Duplicate      Kind = "duplicate"
	MissedDeletion Kind = "missed-deletion"
	Rejected       Kind = "rejected"
	MismatchedPair Kind = "mismatched-pair"
	ChunkMismatch  Kind = "chunk-mismatch"
	HeaderTooLarge Kind = "header-too-large"
	PortOverwrite  Kind = "port-overwrite"
	WideScope      Kind = "wide-scope"
)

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
	// Conflict is set for a duplicate whose members' scopes are known.
	Conflict *Conflict
	// Exchange is the ID of the request that shows the finding, or 0.
	Exchange int
}

// Findings diagnoses the scene's cookies: the conflicts first, and notes last.
func (s *Scene) Findings() []Finding {
	conflicts := s.Conflicts()
	findings := s.duplicates(conflicts)
	findings = append(findings, s.valueFindings()...)
	return NotesLast(append(findings, s.wideScopes(conflicts)...))
}

// NotesLast moves the notes behind the problems.
func NotesLast(findings []Finding) []Finding {
	notes := slices.DeleteFunc(slices.Clone(findings), func(f Finding) bool { return !f.IsNote })
	return append(slices.DeleteFunc(findings, func(f Finding) bool { return f.IsNote }), notes...)
}
