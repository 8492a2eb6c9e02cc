package login

import (
	"slices"
	"strings"

	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// Credential is a cookie that a request may need.
type Credential struct {
	// Cookie has no scope where only a header showed it.
	rfc6265.Cookie
	// Set is the answer that had the Line for it. Both are nil where that was not seen.
	Set  *record.Entry
	Line *record.Line
	// IsFolded is set for one that was lost in a line of several.
	IsFolded bool
	// IsGiven is set for one that an attempt gave, and IsNeeded for one that was set for its form or its callback.
	IsGiven, IsNeeded bool

	role *known.CookieRole
}

// Role goes by the name, the value and the flags.
func (c *Credential) Role() known.CookieRole {
	if c.role == nil {
		c.role = new(known.Cookie(&c.Cookie))
	}
	return *c.role
}

// Rank is higher for a likelier login. What was observed counts most, and a name least.
func (c *Credential) Rank() int {
	rank, role := 0, c.Role()
	for _, holds := range []bool{c.IsGiven, c.HTTPOnly && !role.IsState(), role.Identifies(), role.IsNamedLogin(), known.LooksLikeID(c.Value)} {
		if rank *= 2; holds {
			rank++
		}
	}
	return rank
}

func (c *Credential) identifies() bool { return c.Role().Identifies() }

// MayIdentify is false where its name shows it to be for something else.
func (c *Credential) MayIdentify() bool {
	role := c.Role().Role
	return role.IsLogin() || role == 0
}

func (c *Credential) isIrrelevant() bool {
	role := c.Role().Role
	return role == known.Bystander || role == known.Plumbing || c.Value == ""
}

func (c *Credential) isNewTo(e *record.Entry) bool { return !e.Carried(&c.Cookie) }

func (c *Credential) isNewByName() bool { return !c.Set.CarriedName(c.Name) }

// WasStored is false for a line that came to nothing.
func (c *Credential) WasStored() bool { return c.Line == nil || c.Line.Stores() && !c.IsFolded }

// offeredBy lists the cookies that an answer meant to store, whatever came of them.
func offeredBy(e *record.Entry) (offered []*Credential) {
	for _, line := range e.Lines {
		if (line.Offers() || meantToLast(e, line)) && !IsSpare(e, line) {
			c := &Credential{Cookie: line.Cookie, Set: e, Line: line}
			// The first cookie of a folded line has the flags of all.
			c.HTTPOnly = c.HTTPOnly && (line.Folded == nil || line.Folded[0].HTTPOnly)
			offered = append(offered, c)
		}
		for _, hidden := range line.Folded {
			isKept := hidden.Name == line.Cookie.Name && line.Cookie.Value == hidden.Value
			if !isKept && !hidden.Expired(e.Answered) {
				offered = slices.DeleteFunc(offered, func(c *Credential) bool { return c.Line == line && c.Name == hidden.Name })
				offered = append(offered, &Credential{Cookie: hidden, Set: e, Line: line, IsFolded: true})
			}
		}
	}
	return slices.DeleteFunc(offered, (*Credential).isIrrelevant)
}

// meantToLast tells a new cookie with a wrong expiry from a deletion, which some servers write with the old value or a filler.
func meantToLast(e *record.Entry, line *record.Line) bool {
	value := strings.ReplaceAll(strings.Trim(line.Cookie.Value, `"`), "%20", "")
	return len(value) > 2 && !known.IsTombstone(value) && !e.Carried(&line.Cookie) && !e.Script
}

// IsSpare reports whether the app can do without a line that came to nothing: the same answer stored its name or its value, or
// only sent the browser on to https.
func IsSpare(e *record.Entry, line *record.Line) bool {
	isTwin := func(kept *record.Line) bool {
		isCopy := kept.Cookie.Value == line.Cookie.Value && strings.Contains(kept.Cookie.Name, line.Cookie.Name)
		return kept.Stores() && (kept.Cookie.Name == line.Cookie.Name || isCopy)
	}
	isUpgrade := e.OnlyTidies() && e.Location.Scheme != e.URL.Scheme && !e.Writes()
	return !line.Stores() && (isUpgrade || slices.ContainsFunc(e.Lines, isTwin))
}

// credentials are the cookies that an attempt's own app set, renewed or tried to set, and those that its form needed.
func (r *Reading) credentials(a *Attempt) []*Credential {
	var found []*Credential
	for _, step := range a.Steps {
		// What comes with a refusal is for a visitor, and says nothing of the login.
		if step != a.Post && r.turnsAway(a, step, len(found) > 0) {
			break
		}
		for _, c := range offeredBy(step) {
			c.IsGiven, found = c.isNewTo(step) || step == a.Post, append(found, c)
		}
	}
	found = append(found, r.writtenUnseen(a, found)...)
	for _, c := range r.needed(a.Post) {
		if !slices.ContainsFunc(found, func(given *Credential) bool { return given.Name == c.Name && a.Post.CarriedName(c.Name) }) {
			found = append(found, c)
		}
	}
	return ranked(found)
}

func (r *Reading) turnsAway(a *Attempt, step *record.Entry, hasGiven bool) bool {
	// A login may give its cookie on a later hop.
	isOnTheWay := step.Redirects() && step.Chain == a.Post.Chain && !hasGiven && !r.isForm(step.Location)
	lacksGiven := slices.ContainsFunc(offeredBy(a.Post), func(c *Credential) bool { return reissues(step, c) })
	return r.refusals[step] != nil && !isOnTheWay || lacksGiven || r.isFormPage(step)
}

// writtenUnseen finds what a script kept of the answer: a cookie that the next request had, or was denied, with no line for it.
func (r *Reading) writtenUnseen(a *Attempt, given []*Credential) (written []*Credential) {
	next := a.Steps[len(a.Steps)-1]
	if a.Post.IsPage() || len(given) > 0 {
		return nil
	}
	for _, sent := range next.Sent {
		if c := (&Credential{Cookie: sent}); c.isNewTo(a.Post) && c.identifies() && a.Post.IsInScopeOf(sent.Key) {
			written = append(written, c)
		}
	}
	for _, held := range next.HeldBack {
		if c := (&Credential{Cookie: held.Cookie, IsGiven: true}); held.Changed.After(a.Post.Started) && c.identifies() {
			written = append(written, c)
		}
	}
	return written
}

// needed lists what an app had set for a form or a callback: the latest line of each cookie, and what else the request carried.
func (r *Reading) needed(post *record.Entry) (needed []*Credential) {
	has := func(name string) bool {
		return slices.ContainsFunc(needed, func(c *Credential) bool { return c.Name == name })
	}
	const mostAnswers = 30
	ended := map[string]bool{}
	isNews := func(l *record.Line) bool { return !ended[l.Cookie.Name] || l.Folded != nil }
	answers := 0
	for _, e := range slices.Backward(r.Before(post)) {
		if len(e.Lines) == 0 || !preparesFor(e, post) {
			continue
		}
		if answers++; answers > mostAnswers {
			break
		}
		if !slices.ContainsFunc(e.Lines, isNews) {
			continue
		}
		for _, c := range offeredBy(e) {
			if !has(c.Name) && !ended[c.Name] {
				c.IsNeeded, needed = true, append(needed, c)
			}
		}
		for _, line := range e.Lines {
			ended[line.Cookie.Name] = true
		}
	}
	for _, sent := range post.Sent {
		if c := (&Credential{Cookie: sent}); !has(c.Name) && c.Value != "" && c.Role().IsPartOfLogin() {
			needed = append(needed, c)
		}
	}
	return needed
}

// preparesFor reports whether an answer is of a post's own app, or of the page or the sign-on that the post comes from.
func preparesFor(e, post *record.Entry) bool {
	isItsStart := post.Query.State != 0 && e.NextQuery.State == post.Query.State && LeavesForProvider(e)
	isItsPage := e.URL == post.Top && post.IsPage() && post.Writes() && e.Flow == post.Flow
	isItsApp := record.IsOneApp(e.URL.Host, post.URL.Host) && e.URL.Port == post.URL.Port
	return !e.Asset && (isItsApp || (isItsStart || isItsPage) && e.Site() == post.Site())
}

func ranked(credentials []*Credential) []*Credential {
	slices.SortStableFunc(credentials, func(a, b *Credential) int { return b.Rank() - a.Rank() })
	return credentials
}

// reissues reports whether an answer opens a session again, to a request that came without the last one.
func reissues(e *record.Entry, c *Credential) bool {
	return !e.CarriedName(c.Name) && slices.ContainsFunc(e.Lines, func(l *record.Line) bool {
		return l.Cookie.Key == c.Key && l.Cookie.Value != "" && l.Cookie.Value != c.Value
	})
}

// Best is the credential that stands for the login, or nil.
func (a *Attempt) Best() *Credential { return first(a.Credentials, (*Credential).MayIdentify) }

// GaveLogin reports whether the attempt was answered with a cookie that may be a login, whatever came of it.
func (a *Attempt) GaveLogin() bool { return a.Best() != nil && a.Best().IsGiven }

// peers are the credentials of which any one may be the login. Which it is can depend on the path.
func (a *Attempt) peers() []*Credential {
	if a.alike == nil {
		best := a.Best()
		a.alike = those(a.Credentials, func(c *Credential) bool {
			return c.MayIdentify() && c.IsGiven == best.IsGiven && c.HTTPOnly == best.HTTPOnly && c.identifies() == best.identifies()
		})
	}
	return a.alike
}

// CarriedBy reports whether a request had the login's cookie, with whatever value it has been renewed to.
func (a *Attempt) CarriedBy(e *record.Entry) bool { return a.carried(e) != nil }

func (a *Attempt) carried(e *record.Entry) *Credential {
	return first(a.peers(), func(c *Credential) bool {
		return slices.ContainsFunc(e.Sent, func(sent rfc6265.Cookie) bool {
			return sent.Name == c.Name && sent.Value != "" && (c.WasStored() || sent.Value == c.Value)
		})
	})
}

// RoleOf adds what an attempt shows of a line's cookie to what its name and flags say.
func (r *Reading) RoleOf(e *record.Entry, line *record.Line) known.CookieRole {
	role, starts := known.Cookie(&line.Cookie), LeavesForProvider(e)
	isGiven := func(a *Attempt) bool {
		return slices.ContainsFunc(a.peers(), func(c *Credential) bool { return c.IsGiven && c.Key == line.Cookie.Key })
	}
	switch {
	case starts && role.Role == known.CSRF && !known.IsCopiedToken(line.Cookie.Name):
		return known.CookieRole{Role: known.State, Source: known.Shown}
	case role.Source > known.GuessedFromFlag:
		return role
	case slices.ContainsFunc(r.Attempts, isGiven):
		return known.CookieRole{Role: known.Session, Source: known.Shown}
	case starts && line.Cookie.Path != "/":
		return known.CookieRole{Role: known.State, Source: known.Shown}
	default:
		return role
	}
}
