package remedy

import (
	"slices"

	"cookieclash/internal/conflict"
	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/rfc6265"
)

func (f *Fix) noteLimits(finding *diagnose.Finding, seen []rfc6265.Cookie) {
	if scopesUnknown(finding) {
		f.note("A cookie was seen only in a header, so its Domain and Path are unknown. The lines try each Domain that reaches " +
			f.Host + "; a cookie on another Path needs that Path.")
	}
	if c := finding.Conflict; c != nil {
		f.noteConflict(c)
	}
	for _, cookie := range seen {
		switch {
		case !f.canDelete(cookie):
			f.note("No line from " + f.Host + " can name " + describe.Label(cookie.Key) + ", so it is left out.")
		case cookie.Partition.TopLevelSite != "":
			f.note("A Partitioned line deletes only under the top-level site that the request was made from.")
		}
	}
}

func (f *Fix) noteConflict(c *conflict.Conflict) {
	name := describe.Name(c.Name)
	if difference := c.Difference(); difference != "" {
		f.note("The cookies differ in " + difference + ", and the lines delete them all. Drop the line of any that is still needed.")
	}
	if c.Returns {
		f.note("Another host still sets " + name + ", so deleting will not last until that host narrows its Domain or renames its cookie.")
	}
	for _, member := range c.Members {
		if member.Verdict == conflict.Protected {
			f.note("You protected " + describe.Label(member.Key) + ", but that does not stop a server from deleting it.")
		}
	}
	if slices.ContainsFunc(c.Members, func(m conflict.Member) bool { return len(m.Chunks()) > 0 }) {
		f.note("Other users may hold more chunks of " + name + " than this browser does.")
	}
}
