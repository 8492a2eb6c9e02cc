package login

import (
	"slices"

	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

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

// isUnseenForm is true for the form's page where no view of the form that was sent speaks for it.
func (r *Reading) isUnseenForm(e *record.Entry) bool {
	if !r.isFormPage(e) {
		return false
	}
	a := r.AttemptBefore(e)
	return a == nil || a.Form == nil || len(r.views[pageOf(e)]) == 0
}

// wasShownWithoutForm is true for an address that is more than the form's.
func (r *Reading) wasShownWithoutForm(u rfc6265.URL) bool {
	return slices.ContainsFunc(r.repeats[request{"GET", u}], func(e *record.Entry) bool {
		views := r.views[pageOf(e)]
		return len(views) > 0 && e.IsPage() && e.IsServed() && !slices.ContainsFunc(views, showsForm)
	})
}

func (r *Reading) isWayBack(a *Attempt) bool {
	return r.isForm(a.Post.Location) || a.Post.Location == a.Post.URL
}

// isFormsOwn reports whether a link to a form's address can only be there to log in.
func (r *Reading) isFormsOwn(form, linking *record.Entry) bool {
	if form == nil {
		return false
	}
	hasQuery := form.Query.Exists && addressOf(form.URL) == addressOf(linking.URL)
	return hasQuery || form.URL.Path != "/" && addressOf(form.URL) != addressOf(linking.URL) && !r.wasShownWithoutForm(form.URL)
}

// passedGate finds a page that had led to the form, or shown it in its own place, and has been served without it since.
// Such an app may well link to the form's address, as to log out, and show other password fields.
func (r *Reading) passedGate(a *Attempt) *record.Entry {
	showsIt := func(view *record.Entry) bool { return r.isSentForm(view, a) }
	wasGated := func(try *record.Entry) bool {
		return r.refusals[try] != nil || slices.ContainsFunc(r.views[pageOf(try)], showsIt)
	}
	if a.gate == nil {
		a.gate = new(first(r.since(a)[1:], func(e *record.Entry) bool {
			isThrough := e.IsPage() && e.IsServed() && r.refusals[e] == nil && !slices.ContainsFunc(r.shown(pageOf(e)), showsIt)
			return isThrough && slices.ContainsFunc(r.triesBefore(e, a.Post), wasGated) && !r.isShownToAnyone(e, a)
		}))
	}
	return *a.gate
}

// isShownToAnyone is true for an address that was served without the form before the attempt, as one that differs by its query is.
func (r *Reading) isShownToAnyone(e *record.Entry, a *Attempt) bool {
	return slices.ContainsFunc(r.triesBefore(e, a.Post), func(try *record.Entry) bool {
		return try.IsServed() && !slices.ContainsFunc(r.views[pageOf(try)], showsForm) && r.AttemptBefore(try) == nil
	})
}
