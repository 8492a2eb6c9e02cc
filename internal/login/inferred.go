package login

import (
	"slices"

	"cookieclash/internal/known"
	"cookieclash/internal/record"
)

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
