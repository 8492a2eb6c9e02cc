package login

import (
	"cmp"
	"slices"

	"cookieclash/internal/record"
)

// shownSince gives what the documents of an attempt's latest page show.
func (r *Reading) shownSince(a *Attempt) []*record.Entry {
	latest := last(r.since(a), func(e *record.Entry) bool { return e.IsPage() || e.View != nil })
	if latest == nil {
		latest = a.Post
	}
	return r.shown(pageOf(latest))
}

// findReturnToForm makes a refusal of the answer after which the page shows the form again, or still links to it.
func (r *Reading) findReturnToForm(a *Attempt) {
	if r.logoutOf(a) != nil {
		return
	}
	for _, view := range r.shownSince(a) {
		manner := r.returnIn(view, a)
		if answer := r.answerBehind(view, a); manner != "" && answer != nil {
			r.refuse(answer, manner)
		}
	}
	// A file may lack the page, and still show the way back to it.
	if end := r.end(a.Post); a.Post.IsPage() && len(r.views[pageOf(end)]) == 0 && end.Hops == a.Post.Hops+1 && r.isWayBack(a) {
		r.refuse(a.Post, FormIsBack)
	}
}

func (r *Reading) isWayBack(a *Attempt) bool {
	return r.isForm(a.Post.Location) || a.Post.Location == a.Post.URL
}

func (r *Reading) returnIn(view *record.Entry, a *Attempt) Manner {
	sent := last(r.Attempts, func(b *Attempt) bool {
		return b.Form != nil && b.Form.View.Form != record.CodeForm && !r.IsBefore(a.Post, b.Post) && b.IsOf(view.URL)
	})
	switch {
	case view.View.Form == record.CodeForm:
		return ""
	case sent == nil && showsForm(view):
		return FormIsBack
	case sent == nil:
		return ""
	case view.View.Form == sent.Form.View.Form:
		return FormIsBack
	case slices.Contains(view.View.Links, sent.Form.View.Form) && r.isFormsOwn(sent.Form, view):
		return FormIsLinked
	default:
		return ""
	}
}

// isFormsOwn reports whether a link to a form's address can only be there to log in.
func (r *Reading) isFormsOwn(form, linking *record.Entry) bool {
	hasQuery := form.Query.Exists && addressOf(form.URL) == addressOf(linking.URL)
	return hasQuery || form.URL.Path != "/" && addressOf(form.URL) != addressOf(linking.URL) && !r.wasShownWithoutForm(form.URL)
}

// answerBehind finds the request whose answer a view shows: the page's own, or else the latest call that had cookies to show.
// It is nil while a form that never went away may still be waiting for one.
func (r *Reading) answerBehind(view *record.Entry, a *Attempt) *record.Entry {
	requests := those(r.since(a), func(e *record.Entry) bool { return e.IsCall() && pageOf(e) == pageOf(view) })
	document := last(requests, (*record.Entry).IsPage)
	if opens, _ := r.opensWithForm(pageOf(view)); document != nil && (opens || !showsForm(view)) {
		// The hop before the form was turned away, unless it is a post that gave the form's own address a cookie to read.
		hops := r.chains[document.Chain]
		if before := hops[max(0, len(hops)-2)]; opens && (before != a.Post || !a.GaveLogin()) {
			return before
		}
		return document
	}
	if document == nil && len(requests) == 1 && a.GaveLogin() {
		return nil
	}
	return r.mostTelling(requests, a)
}

func (r *Reading) mostTelling(requests []*record.Entry, a *Attempt) *record.Entry {
	isRefused := func(e *record.Entry) bool { return r.refusals[e] != nil }
	isOfItsHost := func(e *record.Entry) bool { return a != nil && IsOneApp(e.URL, a.Post.URL) }
	hasCookies := func(e *record.Entry) bool { return e.Header != "" }
	later := those(requests, func(e *record.Entry) bool { return a == nil || e != a.Post })
	return cmp.Or(last(requests, isRefused), last(those(later, isOfItsHost), hasCookies), last(later, isOfItsHost), last(later, hasCookies),
		last(requests, func(*record.Entry) bool { return true }))
}

// takeUsersWord makes a refusal of the most telling answer of the page on which the user said that they are logged out.
func (r *Reading) takeUsersWord(latest *record.Entry) {
	if _, isKept := r.places[latest]; !isKept {
		return
	}
	a := r.AttemptBefore(latest)
	requests := those(r.Entries[:r.places[latest]+1], func(e *record.Entry) bool {
		isOfApp := a == nil && !e.IsThirdParty() || a != nil && a.Covers(e) && !r.IsBefore(e, a.Post)
		return e.IsCall() && pageOf(e) == pageOf(latest) && isOfApp
	})
	if answer := r.mostTelling(requests, a); answer != nil {
		r.refuse(answer, SaidOut)
	}
}

// linksToForm is true for a page that ends by offering the way to log in.
func (r *Reading) linksToForm(e *record.Entry) bool {
	shown := last(r.views[pageOf(e)], func(view *record.Entry) bool { return view.View.Frame == 0 })
	if shown == nil || len(shown.View.Links) == 0 || !e.IsPage() {
		return false
	}
	a := r.AttemptBefore(e)
	return a != nil && r.returnIn(shown, a) == FormIsLinked
}
