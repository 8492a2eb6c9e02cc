package report

import (
	"cmp"
	"slices"
	"time"

	"cookieclash/internal/diagnose"
	"cookieclash/internal/words"
)

// Page is what is known of a page and all that it calls.
type Page struct {
	// Origin leaves out the path, which can hold a token.
	Origin string
	At     time.Time
	// Sites has the page's own first.
	Sites []*Site
	// Requests counts the page's documents and calls that were recorded.
	Requests int
	// Ignored counts the findings that the sites' accounts leave out.
	Ignored Ignored
	// Logins are the trails of the login cookies that the page's requests brought back.
	Logins []*diagnose.Trail
	// Erred is the page's latest request that got an error which is no failure of a login, or nil.
	Erred *Failed
	// Dropped is set when records that might show a problem were dropped for lack of room.
	Dropped bool
}

// Account names the failed request and its likeliest cause, or says what was checked, or what is yet to be seen.
func (p *Page) Account() *Account {
	a := &Account{Source: p.Origin, At: p.At, Sites: p.Sites, Ignored: p.Ignored}
	if len(p.Sites) == 0 {
		return a
	}
	if a.Answer = p.answer(); p.Ignored > 0 && diagnose.Problems(a.Site.Findings) == 0 {
		if a.Headline = p.Ignored.After(a.Headline); a.Tone == OK {
			a.Tone = Note
		}
	}
	var purge Purge
	for _, site := range p.Sites {
		a.Findings, purge = append(a.Findings, site.Findings...), append(purge, site.Stale...)
		if site.Restricted {
			a.Warnings = append(a.Warnings, "Restricted site access may be hiding cookies of "+site.Name+".")
		}
	}
	a.Findings = diagnose.NotesLast(a.Findings)
	a.Tally = tally(a.Findings, " on the page")
	a.notePurge(purge)
	return a
}

func (p *Page) answer() Answer {
	own, site := p.Sites[0], mostUrgent(p.Sites)
	unseen := func(about *Site, headline, detail string) Answer {
		return Answer{State: Unseen, Tone: Note, Headline: headline, Detail: detail, Site: about, Failed: about.Failed}
	}
	switch cure := own.Cure; {
	case diagnose.Problems(site.Findings) > 0:
		return site.blame()
	case cure != nil && cure.Failed():
		return Answer{State: Blamed, Tone: Problem, Headline: "The request still fails.", Site: own, Failed: own.Failed}
	case cure != nil && cure.Before != nil && !cure.Proven():
		return unseen(own, "The cookies are deleted. Whether that helped has not been seen yet.", "")
	case p.Dropped:
		return unseen(site, withheld(site.Failed), "There was no room for them. "+p.jarChecked()+" Log in again, and repeat what failed.")
	case site.Failed != nil && site.Failed.Exchange == 0:
		return unseen(site, site.Failed.Clause()+", but was not recorded.", p.jarChecked()+" "+whatToRepeat)
	case site.Failed != nil:
		return site.acquit(p.Ignored, p.jarChecked())
	case p.Requests == 0:
		return p.withConflicts(unseen(own, "No request of this page has been seen yet.", p.jarChecked()+" "+whatToRepeat))
	default:
		return p.withConflicts(p.allClear())
	}
}

// withConflicts leads with the conflicts of a page on which nothing has failed. One that could break a login withholds the tick,
// since some apps answer 200 to anyone.
func (p *Page) withConflicts(a Answer) Answer {
	for _, site := range p.Sites {
		found := slices.DeleteFunc(slices.Clone(site.Findings), func(f diagnose.Finding) bool {
			return f.Conflict == nil || !f.Conflict.IsDormant
		})
		if len(found) == 0 || a.Failed != nil {
			continue
		}
		a.Tone, a.Site, a.Cause, a.Trails, a.Headline = Note, site, &found[0], nil, headline(diagnose.ConflictsOf(found))
		if a.Detail = "No request has failed with them. If you are logged out, delete the scope that this app does not use."; a.State == Unseen {
			a.Detail = "No request has been seen yet. " + chooseScope + " Or reload, so that a refused request can be tested."
		}
		break
	}
	return a
}

// allClear gives the tick only for a login cookie that was seen to come back, on a page where nothing went wrong.
func (p *Page) allClear() Answer {
	a := Answer{State: Clear, Tone: Note, Site: p.Sites[0], Trails: p.Logins[:min(len(p.Logins), mostTrails)]}
	checked := "Checked " + words.Count(p.Requests, "request") + ", and none was turned away. " + p.jarChecked()
	switch {
	case p.Erred != nil:
		a.Headline, a.Failed, a.Trails = p.Erred.Clause()+", and nothing ties that to a cookie.", p.Erred, nil
		a.Detail = p.jarChecked() + " If this is how the app refuses a login, log in again with the panel open."
	case p.Ignored > 0:
		a.Headline, a.Detail = "No other cookie problems on this page.", checked
	case len(p.Logins) == 0:
		a.Headline, a.Detail = "No request failed, but no login cookie was seen to come back.", checked+" Log in to see its trail."
		p.offerLead(&a)
	default:
		if a.Headline, a.Detail = "No cookie problems on this page.", checked; !a.Site.Restricted {
			a.Tone = OK
		}
	}
	return a
}

// offerLead brings forward a note that may be why no login was seen, since some apps answer 200 to anyone.
func (p *Page) offerLead(a *Answer) {
	for _, site := range p.Sites {
		if at := slices.IndexFunc(site.Findings, func(f diagnose.Finding) bool { return f.MayBeLogin }); at >= 0 {
			a.Site, a.Cause = site, &site.Findings[at]
			a.Headline, a.Detail = "No request failed, but "+a.Cause.Gist+".", "That matters only if it is your login. "+a.Cause.Next
			return
		}
	}
}

func mostUrgent(sites []*Site) *Site {
	return slices.MinFunc(sites, func(a, b *Site) int { return cmp.Or(a.urgency()-b.urgency(), b.Failed.exchange()-a.Failed.exchange()) })
}

const whatToRepeat = "Reload the page, or log in again, and repeat what failed."

// urgency is lowest for the site whose answer should be the page's.
func (s *Site) urgency() int {
	switch problems := diagnose.Problems(s.Findings); {
	case problems > 0 && (s.Findings[0].Failure != nil || s.Failed != nil):
		return 0
	case problems > 0:
		return 1
	case s.Failed != nil:
		return 2
	default:
		return 3
	}
}

// withheld is the headline of a page that cannot be cleared, because some of its records are gone.
func withheld(failed *Failed) string {
	if failed != nil {
		return failed.Clause() + ", and records that might tell why were dropped."
	}
	return "Some records were dropped, so a cookie problem cannot be ruled out."
}

func (p *Page) jarChecked() string {
	own, nothing := p.Sites[0], "Nothing"
	if clashes := diagnose.ConflictsOf(own.Findings); len(clashes) > 0 {
		return headline(clashes)
	}
	if p.Ignored > 0 {
		nothing = "Nothing else"
	}
	switch cookies := words.Count(len(own.Cookies), "cookie"); {
	case own.Restricted:
		return nothing + " is wrong with the " + cookies + " of " + own.Name + " that the extension may see."
	case len(own.Cookies) == 0:
		return "The browser holds no cookies for " + own.Name + "."
	default:
		return nothing + " is wrong with the " + cookies + " of " + own.Name + ", on any subdomain, path or partition."
	}
}
