package login

import (
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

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
