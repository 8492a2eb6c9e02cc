package login

import (
	"cmp"
	"slices"

	"cookieclash/internal/record"
)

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
