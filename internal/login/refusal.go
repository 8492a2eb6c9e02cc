package login

import (
	"slices"
	"time"

	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// Manner is how a request was refused.
type Manner string

// The manners.
const (
	Denied  Manner = "denied"
	ToLogin Manner = "to-login"
	Loop    Manner = "loop"
	CORS    Manner = "cors"
	// Restarted is an answer that opens a session again, because the last one did not come back.
	Restarted Manner = "restarted"
	// Diverted is a redirect to an address of any name, where the request's login was missing.
	Diverted Manner = "diverted"
	// Abandoned is a callback that ends with no login.
	Abandoned Manner = "abandoned"
	// LoggedOut is a logout that a login's own redirects led to.
	LoggedOut Manner = "logged-out"
	// FormIsBack and FormIsLinked are what the page showed after an answer that may look like any other.
	FormIsBack   Manner = "form-is-back"
	FormIsLinked Manner = "form-is-linked"
	// SaidOut is an answer after which the user said that they are logged out.
	SaidOut Manner = "said-out"
)

// Refusal is a request that was turned away. Most only mean that nobody is logged in.
type Refusal struct {
	*record.Entry
	Manner Manner
	// Attempt is the one that it came after, or nil.
	Attempt *Attempt
	// Worked is the last time before it that the same request was answered without a refusal, or nil.
	Worked *record.Entry
	// EndedBy is the same request's later success, or the post of a later attempt. It is nil while the refusal stands.
	EndedBy *record.Entry
	// IsFickle is set where the same request with the very same cookies was served afterwards, so that nothing was mended.
	IsFickle bool
}

// RefusalOf is nil for a request that was not turned away. One that came after the reading is taken to repeat the last of its like.
func (r *Reading) RefusalOf(e *record.Entry) *Refusal {
	tries := r.repeats[requestOf(e)]
	if len(tries) > 0 && e.ID > tries[len(tries)-1].ID {
		e = tries[len(tries)-1]
	}
	return r.refusals[e]
}

func (r *Reading) refuse(e *record.Entry, manner Manner) {
	if r.refusals[e] == nil {
		r.refusals[e] = &Refusal{Entry: e, Manner: manner}
	}
}

func (r *Reading) findRefusals() {
	for _, e := range r.Entries {
		if manner := r.mannerOf(e); manner != "" {
			r.refuse(e, manner)
		}
	}
}

func (r *Reading) mannerOf(e *record.Entry) Manner {
	a := r.partOf[e]
	switch isPost := a != nil && a.Post == e; {
	case !e.IsRequest():
		return ""
	case e.Loops():
		return Loop
	case e.TooLarge(), record.Denies(e.Status) && (!e.Asset || e.Status == 401 && e.IsThirdParty()):
		return Denied
	case e.Denial != nil:
		return CORS
	case isPost && e.Status >= 400, e.IsPage() && e.Writes() && record.IsError(e.Status), e.IsSocket() && e.Status >= 200:
		return Denied
	case isPost && a.IsCallback && e.Redirects() && (e.NextQuery.HasError || e.Query.HasError):
		return Abandoned
	case a != nil && e.Chain == a.Post.Chain && r.isNamedLogout(e):
		return LoggedOut
	case !isPost && r.leadsToForm(e):
		return ToLogin
	case a == nil && restarts(e):
		return Restarted
	case !r.failsWithoutLogin(e):
		return ""
	case e.Redirects():
		return Diverted
	default:
		return Denied
	}
}

// leadsToForm is true for a redirect on the way to a password form, or to where one is known to be.
func (r *Reading) leadsToForm(e *record.Entry) bool {
	if !e.IsCall() || !e.Redirects() || e.OnlyTidies() || r.looksLikeLogout(e) {
		return false
	}
	if a := r.partOf[e]; a != nil && a.Post != e && a.Post.Chain == e.Chain && a.Post.Writes() && a.isOwnAddress(e.Location) {
		return true
	}
	return e.IsPage() && r.opensWithForm(pageOf(e)) || r.isForm(e.Location) && !r.isForm(e.URL)
}

// isOwnAddress is true for where a form was, or was sent to. The first page may well be both the form and what follows it.
func (a *Attempt) isOwnAddress(u rfc6265.URL) bool {
	return a.Form == nil && u.Path != "/" && (u == a.Post.URL || u == a.Post.Top)
}

// restarts is true for a page that opens a session again, while the browser holds the last one back.
func restarts(e *record.Entry) bool {
	return e.IsPage() && slices.ContainsFunc(e.HeldBack, func(held record.HeldBack) bool {
		c := &Credential{Cookie: held.Cookie}
		return len(held.Reasons) > 0 && !held.Changed.IsZero() && reissues(e, c) && c.identifies() && !LeavesForProvider(e)
	})
}

// isForm goes by a word only on a site where no form was seen.
func (r *Reading) isForm(u rfc6265.URL) bool {
	if !r.sitesWithForm[rfc6265.Site(u.Host)] {
		return known.IsLogin(u)
	}
	// An app may show its form in place of any page, its first above all.
	return r.forms[addressOf(u)] && u.Path != "/" && !r.wasShownWithoutForm(u)
}

func (r *Reading) isFormPage(e *record.Entry) bool {
	return e.IsPage() && !e.Redirects() && (r.opensWithForm(pageOf(e)) || r.isForm(e.URL))
}

// wasShownWithoutForm is true for an address that is more than the form's.
func (r *Reading) wasShownWithoutForm(u rfc6265.URL) bool {
	return slices.ContainsFunc(r.repeats[request{"GET", u}], func(e *record.Entry) bool {
		views := r.views[pageOf(e)]
		return len(views) > 0 && e.IsPage() && e.IsServed() && !slices.ContainsFunc(views, showsForm)
	})
}

// looksLikeLogout is true for an answer that ends a cookie of its own accord.
func (r *Reading) looksLikeLogout(e *record.Entry) bool {
	if r.partOf[e] != nil {
		return false
	}
	endsCookie := e.ClearsCookies || slices.ContainsFunc(e.Lines, func(l *record.Line) bool { return l.Deletes && e.CarriedName(l.Cookie.Name) })
	return r.isNamedLogout(e) || endsCookie && e.Status < 400 && (e.Writes() || !r.mayRefuse(e))
}

// mayRefuse is true for a page that is more likely to have refused a cookie that it deletes: the first page, one that names itself
// as the way back, one that used to be served, and one that was sent another app's.
func (r *Reading) mayRefuse(e *record.Entry) bool {
	isOfOtherApp := func(l *record.Line) bool {
		return l.Displaces != nil && l.Displaces.URL.Host != e.URL.Host && !l.Cookie.HostOnly
	}
	return e.URL.Path == "/" && !e.Query.Exists || e.NextQuery.Exists || r.servedBefore[e] != nil || slices.ContainsFunc(e.Lines, isOfOtherApp)
}

// failsWithoutLogin is true for an error or a redirect of any kind, where the request lacks a login that it had or was just given.
func (r *Reading) failsWithoutLogin(e *record.Entry) bool {
	fails := record.IsError(e.Status) || e.Redirects() && !e.OnlyTidies()
	return fails && e.IsCall() && e.HeaderKnown && !e.Authorized && (r.stoppedWithItsLogin(e) || r.missesNewSession(e))
}

// stoppedWithItsLogin is true for a request that was served with a login which is now missing, or another app's.
func (r *Reading) stoppedWithItsLogin(e *record.Entry) bool {
	served := r.servedBefore[e]
	return served != nil && slices.ContainsFunc(served.Sent, func(c rfc6265.Cookie) bool {
		return known.Cookie(&c).Identifies() && (!e.CarriedName(c.Name) || r.takenOver(c.Name, e) != nil)
	})
}

// missesNewSession is true for an app's very next request after it opened a session. A redirect counts only as the next hop of one.
func (r *Reading) missesNewSession(e *record.Entry) bool {
	opener := last(r.Before(e), func(earlier *record.Entry) bool { return earlier.IsCall() && earlier.Site() == e.Site() })
	if opener == nil || !record.IsOneApp(opener.URL.Host, e.URL.Host) || e.Started.Before(opener.Answered) || !opener.Succeeded() {
		return false
	}
	// A public API opens a session for each call that does not want one.
	if opener.MayBeIgnored() && !opener.Writes() || e.Redirects() && (opener.Chain != e.Chain || len(freshIn(e)) > 0) {
		return false
	}
	opened := those(freshIn(opener), (*Credential).identifies)
	return len(opened) > 0 && !slices.ContainsFunc(e.Sent, func(c rfc6265.Cookie) bool { return known.Cookie(&c).Identifies() })
}

// findMisses adds the answers that show the server to have missed what an attempt gave it.
func (r *Reading) findMisses(a *Attempt) {
	best, hasWorked := a.Best(), false
	if a.IsCallback && r.lacksState(a) && !a.GaveLogin() && !a.Post.NextQuery.HasCode {
		r.refuse(a.Post, Abandoned)
	}
	if !a.GaveLogin() || !a.Post.Succeeded() {
		return
	}
	for _, e := range r.since(a) {
		if !e.IsCall() || !e.HeaderKnown || e.Authorized || e.Started.Before(best.answered(a)) || e == best.Set {
			continue
		}
		if r.looksLikeLogout(e) {
			return
		}
		switch isItsHost := IsOneApp(e.URL, a.Post.URL); {
		case a.CarriedBy(e):
			hasWorked = hasWorked || e.IsServed()
		case record.IsError(e.Status) && (!hasWorked || e.Writes() && isItsHost):
			r.refuse(e, Denied)
		case reissues(e, best) && (!hasWorked || e.IsPage()):
			r.refuse(e, Restarted)
		case e.Redirects() && !e.OnlyTidies() && r.partOf[e] == a && isItsHost && (len(freshIn(e)) == 0 || LeavesForProvider(e)):
			r.refuse(e, Diverted)
		}
	}
}

// answered is when the browser could first have had the cookie.
func (c *Credential) answered(a *Attempt) time.Time {
	if c.Set == nil {
		return a.Post.Answered
	}
	return c.Set.Answered
}

func (r *Reading) lacksState(a *Attempt) bool {
	needed := those(a.Credentials, func(c *Credential) bool {
		return c.IsNeeded && (LeavesForProvider(c.Set) || c.Role().Role == known.State)
	})
	return slices.ContainsFunc(needed, func(c *Credential) bool {
		isOfOtherStart := c.Set.NextQuery.State != 0 && a.Post.Query.State != 0 && c.Set.NextQuery.State != a.Post.Query.State
		// The callback may be only a page, whose own request finishes the login.
		finishes := func(e *record.Entry) bool {
			return (e == a.Post || e.Writes() || e.Query.HasCode) && e.Carried(&c.Cookie)
		}
		return !slices.ContainsFunc(r.since(a), finishes) || isOfOtherStart && r.Loser(c) != nil
	})
}

// listRefusals ties each to its attempt, and finds what ended it.
func (r *Reading) listRefusals() {
	for _, tries := range r.repeats {
		var worked *record.Entry
		var open []*Refusal
		for _, e := range tries {
			if refusal := r.refusals[e]; refusal != nil {
				refusal.Worked, open = worked, append(open, refusal)
			} else if e.Succeeded() && !r.isUnseenForm(e) && !r.isBesideForm(e) {
				worked = e
				for _, earlier := range open {
					earlier.EndedBy = e
				}
				open = nil
			}
		}
	}
	for _, e := range r.Entries {
		if refusal := r.refusals[e]; refusal != nil {
			refusal.Attempt, r.Refusals = r.AttemptBefore(e), append(r.Refusals, refusal)
			// The hops on the way to a form are not asked for again.
			if start := r.refusals[r.chains[e.Chain][0]]; start != nil && refusal.EndedBy == nil {
				refusal.EndedBy = start.EndedBy
			}
			r.doubtEnd(refusal)
			r.endByAttempt(refusal)
		}
	}
}

// doubtEnd keeps a refusal of a login that was then served unchanged, as behind a balancer whose instances differ.
func (r *Reading) doubtEnd(f *Refusal) {
	// What the user took for a refusal looked like a success the first time too.
	if f.Manner == SaidOut && f.EndedBy != nil && f.EndedBy.Header == f.Header {
		f.EndedBy = nil
	}
	if f.EndedBy == nil || f.Attempt == nil || f.Authorized || r.AttemptBefore(f.EndedBy) != f.Attempt {
		return
	}
	isOfLogin := f.Status == 401 || f.Manner == ToLogin
	if isOfLogin && f.Header == f.EndedBy.Header && f.Attempt.CarriedBy(f.Entry) {
		f.IsFickle, f.EndedBy = true, nil
	}
}

// endByAttempt takes a new login to answer a refusal, unless that was about something other than who asks.
func (r *Reading) endByAttempt(refusal *Refusal) {
	if refusal.EndedBy != nil || !refusal.IsAboutWhoAsks() {
		return
	}
	later := first(r.Attempts[r.attemptsUpTo(refusal.Entry):], func(a *Attempt) bool {
		isOfApp := a.Covers(refusal.Entry) || a.Post.Flow == refusal.Flow && refusal.IsPage() && a.Post.Tab() == refusal.Tab()
		return isOfApp && (a.Basis > Guessed || a.GaveLogin())
	})
	if later != nil {
		refusal.EndedBy = later.Post
	}
}

// IsAboutWhoAsks is false for a refusal by CORS or for a header's size.
func (f *Refusal) IsAboutWhoAsks() bool { return f.Manner != CORS && !f.TooLarge() }

// Unended lists the refusals that nothing has ended.
func (r *Reading) Unended() []*Refusal {
	return those(r.Refusals, func(f *Refusal) bool { return f.EndedBy == nil })
}
