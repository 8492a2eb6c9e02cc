package login

import (
	"cmp"
	"slices"

	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// Basis is how an attempt is known.
type Basis int

// The bases, the weakest first.
const (
	// Guessed rests on a word or a shape, which never makes a tick or a deletion.
	Guessed Basis = iota
	// Known gave a new cookie at an address that a pack knows, or one with which a refused request then worked.
	Known
	// Observed is a password that was submitted, or a provider's return.
	Observed
)

// Attempt is one try at logging in.
type Attempt struct {
	Basis Basis
	// Post handed over the password or the provider's grant. Steps are it and the requests and writes that follow from it.
	Post  *record.Entry
	Steps []*record.Entry
	// IsCallback is set where Post is a provider's return.
	IsCallback bool
	// Form is the view of the form that was sent, or nil.
	Form *record.Entry
	// Credentials has the likeliest first.
	Credentials []*Credential

	apps []app
	// next is the attempt that took its place, or nil.
	next *Attempt
	// covered, alike and gate are worked out when first needed.
	covered []*record.Entry
	alike   []*Credential
	gate    **record.Entry
}

func (r *Reading) findAttempts() {
	for _, e := range r.Entries {
		a := r.observedAt(e)
		if a == nil {
			continue
		}
		// A user who is in may change or confirm their password. That matters only if it gives a new cookie.
		if earlier := r.loginAround(a); earlier != nil {
			if a.Form = earlier.Form; len(freshIn(a.Post)) == 0 {
				continue
			}
		}
		r.add(a)
	}
	observed, recoveries := slices.Clone(r.Attempts), r.recoveries()
	for _, e := range r.Entries {
		// Once an app's login has been seen, nothing else passes for one.
		isOfObserved := func(a *Attempt) bool { return !r.IsBefore(e, a.Post) && a.Covers(e) }
		if basis, isAttempt := r.inferredAt(e, recoveries); isAttempt && !slices.ContainsFunc(observed, isOfObserved) {
			r.add(&Attempt{Basis: basis, Post: e, IsCallback: known.IsCallback(e.URL)})
		}
	}
	slices.SortStableFunc(r.Attempts, func(a, b *Attempt) int { return r.places[a.Post] - r.places[b.Post] })
	for i, a := range r.Attempts {
		a.next = first(r.Attempts[i+1:], func(later *Attempt) bool { return a.Covers(later.Post) })
		a.Steps = those(a.Steps, func(e *record.Entry) bool { return r.partOf[e] == a })
	}
}

func (r *Reading) observedAt(e *record.Entry) *Attempt {
	switch {
	case e.View != nil && e.View.Submitted:
		if post := r.sentBy(e); post != nil {
			return &Attempt{Basis: Observed, Post: post, Form: e}
		}
	case e.SendsPassword && e.IsRequest():
		form := last(r.Before(e), func(view *record.Entry) bool { return showsForm(view) && view.URL == e.Top })
		return &Attempt{Basis: Observed, Post: e, Form: form}
	case r.isCallback(e):
		return &Attempt{Basis: Observed, Post: e, IsCallback: true}
	}
	return nil
}

// loginAround finds the attempt whose form went away and stayed away, if the one that is sent now is another.
func (r *Reading) loginAround(a *Attempt) *Attempt {
	earlier := last(r.Attempts, func(b *Attempt) bool { return b.Covers(a.Post) })
	if earlier == nil || earlier.Form == nil || a.Form == nil || a.Form.View.Form == record.CodeForm {
		return nil
	}
	between := r.Entries[r.places[earlier.Post]:max(r.places[a.Post], r.places[earlier.Post])]
	cameBack := slices.ContainsFunc(between, func(e *record.Entry) bool {
		return e.View != nil && e.View.Form == earlier.Form.View.Form && e.Page != earlier.Form.Page || e.IsTurnedAway()
	})
	if cameBack || a.Form.View.Form == earlier.Form.View.Form {
		return nil
	}
	return earlier
}

// freshIn lists the cookies that an answer offered, that its request lacked, and that may be a login.
func freshIn(e *record.Entry) []*Credential {
	return those(offeredBy(e), func(c *Credential) bool { return c.isNewTo(e) && c.MayIdentify() })
}

// sentBy finds the request that a submission made. A page may report to others at the same moment.
func (r *Reading) sentBy(submission *record.Entry) *record.Entry {
	var requests []*record.Entry
	for _, e := range r.After(submission) {
		if !e.InTab(submission.Tab()) {
			continue
		}
		if e.View != nil && (e.View.Submitted || e.View.Frame == submission.View.Frame && e.Page != submission.Page) {
			break
		}
		if e.IsCall() {
			requests = append(requests, e)
		}
		if e.IsPage() {
			break
		}
	}
	writes := those(requests, (*record.Entry).Writes)
	isOwn := func(e *record.Entry) bool { return e.Site() == submission.Site() }
	return cmp.Or(first(those(writes, isOwn), changesOrFails), first(writes, (*record.Entry).IsDocument), first(writes, isOwn),
		first(writes, changesOrFails), first(writes, func(*record.Entry) bool { return true }), first(those(requests, isOwn), offersCookie))
}

func changesOrFails(e *record.Entry) bool { return offersCookie(e) || !e.Succeeded() }

func offersCookie(e *record.Entry) bool { return len(offeredBy(e)) > 0 }

// isCallback knows a provider's return by its parameters, or as the form of a site that this one had sent the user to.
func (r *Reading) isCallback(e *record.Entry) bool {
	if !e.IsCall() || !e.IsDocument() || e.NextQuery.HasCode {
		return false
	}
	if e.Query.State != 0 {
		return e.Query.HasCode || e.Query.HasError
	}
	handsBack := e.Query.HasCode || e.Writes() && e.CrossSite
	return handsBack && slices.ContainsFunc(r.Before(e), func(start *record.Entry) bool {
		return start.Flow == e.Flow && LeavesForProvider(start) && IsOneApp(start.URL, e.URL) && start.Location.Host != e.URL.Host &&
			(e.Query.HasCode || start.Location.Host == e.Initiator.Host)
	})
}

// LeavesForProvider is true for a redirect that hands something to another host.
func LeavesForProvider(e *record.Entry) bool {
	hands := e.NextQuery.State != 0 || e.NextQuery.Exists && len(e.Lines) > 0
	return e.Redirects() && !IsOneApp(e.Location, e.URL) && hands && !e.NextQuery.HasCode
}

// inferredAt is for magic links, passkeys and files without bodies.
func (r *Reading) inferredAt(e *record.Entry, recoveries []recovery) (basis Basis, isAttempt bool) {
	if !e.IsCall() || r.partOf[e] != nil || len(e.Lines) == 0 && !e.Writes() && !e.IsDocument() {
		return 0, false
	}
	purpose, fresh := r.purposes[e.URL.Path], freshIn(e)
	isNamed := purpose.Purpose == known.Login || purpose.Purpose == known.Callback
	if opens := r.opensWithForm(pageOf(e)); !e.Writes() && (opens && e.IsPage() && purpose.Purpose != known.Callback || LeavesForProvider(e)) {
		return 0, false
	}
	switch {
	case len(fresh) > 0 && (isNamed && purpose.Source == known.Known && (e.Writes() || e.Redirects()) || r.endsRefusal(e, fresh, recoveries)):
		return Known, true
	case purpose.Purpose == known.Callback:
		return Guessed, e.IsDocument() || e.Writes()
	case isNamed:
		return Guessed, e.Method == "POST" || slices.ContainsFunc(fresh, (*Credential).identifies)
	default:
		return Guessed, e.Method == "POST" && purpose.Purpose == 0 && !e.IsThirdParty() && slices.ContainsFunc(fresh, (*Credential).isNewByName)
	}
}

// recovery is a request that was refused, and its next try, which was served.
type recovery struct{ refused, served *record.Entry }

func (r *Reading) recoveries() (found []recovery) {
	for _, tries := range r.repeats {
		for i, e := range tries[1:] {
			if before := tries[i]; e.IsCall() && e.IsServed() && (before.Status == 401 || r.leadsToForm(before)) {
				found = append(found, recovery{before, e})
			}
		}
	}
	return found
}

// endsRefusal reports whether a request that was refused before an answer was served after it, with a cookie that it gave.
func (r *Reading) endsRefusal(e *record.Entry, fresh []*Credential, recoveries []recovery) bool {
	return !e.IsTurnedAway() && slices.ContainsFunc(recoveries, func(one recovery) bool {
		isCarried := func(c *Credential) bool {
			return one.served.Carried(&c.Cookie) && !slices.Contains(one.served.Duplicates, c.Name)
		}
		return r.IsBefore(one.refused, e) && r.IsBefore(e, one.served) && slices.ContainsFunc(fresh, isCarried)
	})
}

// add finds an attempt's steps: all that the tab writes until it next comes to rest on an answer to a read.
func (r *Reading) add(a *Attempt) {
	if earlier := r.partOf[a.Post]; earlier != nil && earlier.Post == a.Post {
		return
	}
	a.Steps, a.apps = []*record.Entry{a.Post}, []app{appOf(a.Post.URL)}
	if a.Form != nil {
		a.apps = append(a.apps, appOf(a.Form.URL))
	}
	if !a.Post.IsPage() {
		from, _ := rfc6265.ParseURL(a.Post.Origin)
		a.apps = append(a.apps, appOf(a.Post.Top), appOf(from))
	}
	isSentAgain := false
	for _, e := range r.After(a.Post) {
		if step := a.Steps[len(a.Steps)-1]; step.IsCall() && !step.Redirects() && (!step.Writes() || !step.Succeeded()) {
			break
		}
		isSentAgain = isSentAgain || e.InTab(a.Post.Tab()) && (e.SendsPassword || e.View != nil && e.View.Submitted)
		isNext := e.Chain == a.Steps[len(a.Steps)-1].Chain || e.Script || e.IsCall() && (e.Site() == a.Post.Site() || e.IsPage())
		if !isNext || !e.InTab(a.Post.Tab()) {
			continue
		}
		isUsersNextMove := e.Chain != a.Post.Chain && (e.IsPage() && e.Flow != a.Post.Flow || isSentAgain && e.SameRequest(a.Post) || r.looksLikeLogout(e))
		if isUsersNextMove || r.partOf[e] != nil && r.partOf[e].Post == e {
			break
		}
		if a.Steps = append(a.Steps, e); e.IsPage() {
			a.apps = append(a.apps, appOf(e.URL))
		}
	}
	a.apps = slices.DeleteFunc(a.apps, func(one app) bool { return one == app{} })
	for _, e := range a.Steps {
		r.partOf[e] = a
	}
	r.Attempts = append(r.Attempts, a)
}

// IsOf reports whether an address is of an app that took part in the attempt.
func (a *Attempt) IsOf(u rfc6265.URL) bool { return slices.Contains(a.apps, appOf(u)) }

// Covers reports whether an entry is of one of the attempt's apps, or is what their pages ask of their own sites.
func (a *Attempt) Covers(e *record.Entry) bool {
	if a.IsOf(e.URL) {
		return true
	}
	isOwnSite := e.Site() == a.Post.Site() || e.Site() == rfc6265.Site(e.Top.Host)
	return !e.IsPage() && a.IsOf(e.Top) && isOwnSite
}

// since lists the entries that an attempt covers, from its post until the next attempt.
func (r *Reading) since(a *Attempt) []*record.Entry {
	if a.covered == nil {
		end := len(r.Entries)
		if a.next != nil {
			end = r.places[a.next.Post]
		}
		a.covered = those(r.Entries[r.places[a.Post]:end], a.Covers)
	}
	return a.covered
}

// AttemptBefore is the latest attempt that covers an entry and is not after it, or nil.
func (r *Reading) AttemptBefore(e *record.Entry) *Attempt {
	return last(r.Attempts[:r.attemptsUpTo(e)], func(a *Attempt) bool { return a.Covers(e) })
}

// attemptsUpTo counts the attempts that are not after an entry.
func (r *Reading) attemptsUpTo(e *record.Entry) int {
	count, _ := slices.BinarySearchFunc(r.Attempts, r.places[e]+1, func(a *Attempt, place int) int { return r.places[a.Post] - place })
	return count
}

// StepOf is the attempt that an entry was a step of, or nil.
func (r *Reading) StepOf(e *record.Entry) *Attempt { return r.partOf[e] }

// Latest lists the attempts whose place no other has taken.
func (r *Reading) Latest() []*Attempt {
	return those(r.Attempts, func(a *Attempt) bool { return a.next == nil })
}
