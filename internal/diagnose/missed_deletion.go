package diagnose

import (
	"fmt"
	"slices"

	"cookieclash/internal/describe"
	"cookieclash/internal/traffic"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// MissedDeletion is a response that deletes a name, while an older cookie of that name still reaches its host.
const MissedDeletion Kind = "missed-deletion"

var missedDeletionCheck = &check{
	kind: MissedDeletion, step: Stored, brief: "outlived its deletion",
	reads: facts | failures, run: missedDeletions, traits: Traits{IsMendedByDeletion: true},
}

func missedDeletions(p *pass) (findings []Finding) {
	for _, survival := range p.Facts.Survivals {
		if isTracker(&survival.Occasion, &survival.Survivors[0]) || !p.past && !slices.ContainsFunc(survival.Left, p.stillHolds) {
			continue
		}
		f := unscopedSurvivor(survival)
		if survival.Scoped() {
			f = missedDeletion(survival)
		}
		f.Name, f.Host, f.Exchange = survival.Survivors[0].Name, survival.URL.Host, survival.Exchange
		if f.IsNote = isBystander(f.Name); !f.IsNote {
			f.Failure, f.Deletable = p.failureWith(survival.Left), p.deletable(survival.Left)
			if stale, replacement := p.outlivers(survival.Left, f.Host); replacement != nil {
				f.Stale, f.Replacement, f.Basis = stale, &replacement.New, basisOf(replacement, f.Failure)
			}
		}
		f.Gist = "an old " + describe.Name(f.Name) + " outlived its deletion"
		findings = append(findings, f)
	}
	return findings
}

// stillHolds goes by name and value alone for a cookie of unknown scope.
func (s *Scene) stillHolds(cookie rfc6265.Cookie) bool {
	return slices.ContainsFunc(s.Cookies, func(c rfc6265.Cookie) bool {
		return c.Name == cookie.Name && c.Value == cookie.Value && (c.Key == cookie.Key || cookie.Domain == "")
	})
}

func missedDeletion(survival *traffic.Survival) Finding {
	survivors, survivor := survival.Survivors, survival.Survivors[0]
	nearest := slices.MinFunc(survival.Deletions, func(a, b *traffic.Line) int {
		return len(differences(a.Cookie.Key, survivor.Key)) - len(differences(b.Cookie.Key, survivor.Key))
	})
	why := words.List(differences(nearest.Cookie.Key, survivor.Key))
	if nearest.Effect == rfc6265.Refused {
		why = "the browser refused the line because " + describe.Because(nearest.Reasons)
	}
	if nearest.Effect == traffic.Ignored {
		return Finding{
			Cookies: survivors, Change: withCredentials, Next: "Send the logout with credentials. Until then, the user stays logged in.",
			Cause: fmt.Sprintf("%s tried to delete %s, but the browser ignored the line, %s the call omitted credentials.",
				describe.Place(survival.URL), describe.Name(survivor.Name), because(nearest.LackedCredentials)),
		}
	}
	return Finding{
		Cookies: survivors, Line: DeletionLine(survivor),
		Cause: fmt.Sprintf("%s tried to delete %s, but the one on %s still reaches it: %s.", opening(survival.URL, survival.Script),
			describe.Name(survivor.Name), describe.Scopes(survivors), why),
		Next: "A deletion must repeat the cookie's own Domain, Path and partition. Send this line too.",
	}
}

// differences names each attribute by which a deleting line misses a cookie.
func differences(line, cookie rfc6265.Key) []string {
	domain := func(key rfc6265.Key) string {
		if key.HostOnly {
			return "no Domain"
		}
		return "Domain=" + key.Domain
	}
	var clauses []string
	add := func(differs bool, ofLine, ofCookie string) {
		if differs {
			clauses = append(clauses, "the line has "+ofLine+" where the cookie has "+ofCookie)
		}
	}
	partitioned := func(key rfc6265.Key) string {
		if key.Partition.TopLevelSite == "" {
			return "no Partitioned"
		}
		return "Partitioned"
	}
	add(domain(line) != domain(cookie), domain(line), domain(cookie))
	add(line.Path != cookie.Path, "Path="+line.Path, "Path="+cookie.Path)
	add(line.Partition != cookie.Partition, partitioned(line), partitioned(cookie))
	return clauses
}

func unscopedSurvivor(survival *traffic.Survival) Finding {
	return Finding{
		Cause: fmt.Sprintf("%s tried to delete %s, but a later request still carried it, so its Domain or Path differs from the line's.",
			opening(survival.URL, survival.Script), describe.Name(survival.Survivors[0].Name)),
		Next: "Look the cookie up in the browser, and repeat its Domain and Path in the deletion.",
	}
}
