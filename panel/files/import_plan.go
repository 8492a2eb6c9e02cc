package files

import (
	"fmt"
	"slices"
	"time"

	"cookieclash/internal/change"
	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/traffic"
	"cookieclash/internal/words"
	"cookieclash/panel/finding"
	"cookieclash/rfc6265"
)

// What browsers hold.
const (
	siteCapacity = 180
	jarCapacity  = 3300
	longestLife  = 400 * 24 * time.Hour
)

// importFate is what an import does with one entry.
type importFate string

const (
	toAdd     importFate = "add"
	toReplace importFate = "replace"
	toDelete  importFate = "delete"
	toLeave   importFate = "leave"
	toRefuse  importFate = "refuse"
)

// importEntry is one cookie or Set-Cookie line of a file.
type importEntry struct {
	cookie rfc6265.Cookie
	// held is the browser's cookie of the same identity.
	held *rfc6265.Cookie
	fate importFate
	// why is a clause that explains the fate, or how the cookie was adjusted.
	why string
}

// importPlan is what an import would do, in the file's order.
type importPlan struct {
	entries  []importEntry
	warnings []string
}

// importer plans against one reading of the browser's cookies.
type importer struct {
	rules rfc6265.Rules
	now   time.Time
	// held has every cookie of the sites concerned, in header order.
	held      []rfc6265.Cookie
	protected map[rfc6265.Key]bool
}

// planCookies plans to store cookies. An expired one is refused, and deletes nothing.
func (im *importer) planCookies(cookies []rfc6265.Cookie) importPlan {
	entries := make([]importEntry, len(cookies))
	for i, cookie := range cookies {
		entries[i] = importEntry{cookie: cookie, fate: toAdd}
		if reasons := diagnose.Refusals(im.rules, cookie, im.now); reasons != nil {
			entries[i].fate, entries[i].why = toRefuse, describe.Because(reasons)
		} else if latest := im.now.Add(longestLife); cookie.Expires.After(latest) {
			entries[i].cookie.Expires, entries[i].why = latest, "its lifetime is cut to 400 days"
		}
	}
	return im.plan(entries)
}

// planLines plans what the responses' Set-Cookie lines would do in this browser.
func (im *importer) planLines(exchanges []*traffic.Exchange) importPlan {
	var entries []importEntry
	jar := rfc6265.NewJar(im.rules, im.held...)
	for _, exchange := range exchanges {
		for _, line := range exchange.SetCookie {
			outcome := jar.Store(line, exchange.Response, im.now)
			entry := importEntry{cookie: outcome.Cookie, fate: toAdd}
			switch outcome.Effect {
			case rfc6265.Refused:
				entry.fate, entry.why = toRefuse, describe.Because(outcome.Reasons)
			case rfc6265.Deleted, rfc6265.DeletedNothing:
				entry.fate = toDelete
			default:
			}
			entries = append(entries, entry)
		}
	}
	return im.plan(entries)
}

// plan compares the entries that the engine accepts with the jar. Of several
// with one identity the last counts, as it would in a browser.
func (im *importer) plan(entries []importEntry) importPlan {
	held := make(map[rfc6265.Key]*rfc6265.Cookie, len(im.held))
	for i := range im.held {
		held[im.held[i].Key] = &im.held[i]
	}
	taken := map[rfc6265.Key]bool{}
	for i := len(entries) - 1; i >= 0; i-- {
		e := &entries[i]
		if e.fate == toRefuse {
			continue
		}
		key := e.cookie.Key
		switch e.held = held[key]; {
		case taken[key]:
			e.fate, e.why = toRefuse, "a later entry has the same name and scope"
		case e.fate == toDelete && e.held == nil:
			e.fate, e.why = toLeave, "there is no such cookie to delete"
		case e.fate == toAdd && change.Same(e.held, &e.cookie):
			e.fate, e.why = toLeave, "the browser already holds it"
		case e.held != nil && im.protected[key]:
			e.fate, e.why = toRefuse, "you protected the one that the browser holds"
		case e.fate == toAdd && e.held != nil:
			e.fate = toReplace
		}
		taken[key] = true
	}
	plan := importPlan{entries: entries}
	plan.warnings = im.foresee(&plan)
	return plan
}

// edits carry the cookies that the preview showed, so that one changed since is left alone.
func (plan *importPlan) edits() []change.Edit {
	var edits []change.Edit
	for i := range plan.entries {
		switch e := &plan.entries[i]; e.fate {
		case toAdd, toReplace:
			edits = append(edits, change.Edit{Before: e.held, After: &e.cookie})
		case toDelete:
			edits = append(edits, change.Edit{Before: e.held})
		default:
		}
	}
	return edits
}

func (plan *importPlan) with(fate importFate) []importEntry {
	return slices.DeleteFunc(slices.Clone(plan.entries), func(e importEntry) bool { return e.fate != fate })
}

// foresee warns of what the jar would be like afterwards.
func (im *importer) foresee(plan *importPlan) (warnings []string) {
	jar, edits := rfc6265.NewJar(im.rules, im.held...), plan.edits()
	for _, edit := range edits {
		if edit.After == nil {
			jar.Delete(edit.Key())
		} else {
			jar.Put(*edit.After)
		}
	}
	var after []rfc6265.Cookie
	for _, site := range words.Distinct(edits, func(edit change.Edit) string { return rfc6265.Site(edit.Key().Domain) }) {
		cookies := jar.Cookies(site, im.now)
		if after = append(after, cookies...); len(cookies) > siteCapacity {
			warnings = append(warnings, fmt.Sprintf("%s would have %s. The browser holds about %d for a site, and drops some beyond that.",
				site, words.Count(len(cookies), "cookie"), siteCapacity))
		}
	}
	conflicts := im.conflicts(after)
	if gained := newConflicts(im.conflicts(im.held), conflicts); len(gained) > 0 {
		warnings = append(warnings, "This makes a conflict: "+conflictList(gained)+" would be sent more than once.")
	}
	if flipped := plan.outOfOrder(conflicts); len(flipped) > 0 {
		warnings = append(warnings, "The twins of "+conflictList(flipped)+" would not be in the file's order, because one that the browser holds keeps its place. Delete it first to get the file's order.")
	}
	return warnings
}

func (im *importer) conflicts(cookies []rfc6265.Cookie) []diagnose.Conflict {
	return (&diagnose.Scene{Rules: im.rules, Now: im.now, Cookies: cookies}).Conflicts()
}

func newConflicts(before, after []diagnose.Conflict) []diagnose.Conflict {
	members := map[finding.ConflictID]int{}
	for i := range before {
		members[finding.IDOf(&before[i])] = len(before[i].Members)
	}
	return slices.DeleteFunc(slices.Clone(after), func(c diagnose.Conflict) bool { return len(c.Members) <= members[finding.IDOf(&c)] })
}

// outOfOrder lists the conflicts in which age orders two of the file's cookies otherwise than the file does.
func (plan *importPlan) outOfOrder(conflicts []diagnose.Conflict) []diagnose.Conflict {
	place := map[rfc6265.Key]int{}
	for i, e := range plan.entries {
		if e.fate != toRefuse {
			place[e.cookie.Key] = i + 1
		}
	}
	return slices.DeleteFunc(slices.Clone(conflicts), func(c diagnose.Conflict) bool {
		imported := slices.DeleteFunc(c.Carried(), func(cookie rfc6265.Cookie) bool { return place[cookie.Key] == 0 })
		return slices.IsSortedFunc(imported, func(a, b rfc6265.Cookie) int {
			if len(a.Path) != len(b.Path) {
				return len(b.Path) - len(a.Path)
			}
			return place[a.Key] - place[b.Key]
		})
	})
}

func conflictList(conflicts []diagnose.Conflict) string {
	return words.List(words.Distinct(conflicts, func(c diagnose.Conflict) string { return describe.Name(c.Name) + " at " + c.Host }))
}
