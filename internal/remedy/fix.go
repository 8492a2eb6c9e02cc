// Package remedy turns findings into the change that mends them on the server:
// the Domain to use, the Set-Cookie lines that delete the old cookies, and code
// that sends those lines. It never reads a cookie's value.
package remedy

import (
	"slices"

	"cookieclash/internal/diagnose"
	"cookieclash/internal/words"
)

// Fix is what one host should change.
type Fix struct {
	Host string
	// Domains advises each known host, this one first.
	Domains []Domain
	// Sibling says why a host cannot use a neighbour's name. It is empty if no neighbour is known.
	Sibling string
	// Lines are the values of the Set-Cookie headers to send before the new cookie.
	Lines []string
	// Notes are sentences on what the lines cannot know or do.
	Notes []string

	// oldLines delete only what is known to be old, so they may follow the new cookie.
	oldLines []string
	// unsure is set when some finding does not show which cookie is the old one.
	unsure bool
}

// Mends reports whether deleting cookies on the server mends a finding.
func Mends(f *diagnose.Finding) bool {
	return f.Kind == diagnose.Duplicate || f.Kind == diagnose.MissedDeletion
}

// Fixes merges one site's findings into one fix for each host that needs one.
func Fixes(findings []diagnose.Finding, knownHosts []string) []Fix {
	findings = slices.DeleteFunc(slices.Clone(findings), func(f diagnose.Finding) bool { return !Mends(&f) })
	var fixes []Fix
	for _, host := range words.Distinct(findings, func(f diagnose.Finding) string { return f.Host }) {
		fix := Fix{Host: host}
		fix.adviseDomains(knownHosts)
		fix.planDeletions(slices.DeleteFunc(slices.Clone(findings), func(f diagnose.Finding) bool { return f.Host != host }))
		fixes = append(fixes, fix)
	}
	return fixes
}

// Instruction says when to send the lines.
func (f *Fix) Instruction() string {
	return "Have " + f.Host + " send these before the new cookie, and at logout. They delete the current cookie too, " +
		"so at login keep only the names that it sets again."
}

func (f *Fix) note(sentence string) {
	if !slices.Contains(f.Notes, sentence) {
		f.Notes = append(f.Notes, sentence)
	}
}
