package diagnose

import (
	"slices"

	"cookieclash/internal/known"
	"cookieclash/internal/login"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// mayNeed reports whether a request could have been refused for lack of a cookie.
func (p *pass) mayNeed(f *login.Refusal, c *login.Credential) bool {
	isCallback, arrived := isCallback(f), p.loginsIn(f)
	switch role := c.Role(); {
	case role.Role == known.State, c.IsNeeded && login.LeavesForProvider(c.Set) && role.Role == 0:
		return isCallback
	case role.Role == known.CSRF:
		return isCallback || f.Writes() && f.Status != 401
	case role.Role == known.Refresh:
		return len(arrived) == 0 && (known.TakesRefreshToken(f.URL) || !c.WasStored() || c.Path == "/")
	case c.IsGiven:
		return f.Status != 403 || len(arrived) == 0 || f.Writes()
	case role.Role == 0:
		return c.IsNeeded && len(arrived) == 0 && (isPost(f) || f.Writes()) && known.LooksLikeID(c.Value)
	case len(arrived) == 0, f.Worked != nil && f.Worked.Carried(&c.Cookie), c.IsNeeded && isPost(f), f.CarriedName(c.Name):
		return true
	default:
		// An app may keep a session for anyone beside its login. But a 403 with one is about permissions.
		isToken := func(sent rfc6265.Cookie) bool { return known.Cookie(&sent).Role == known.Token }
		return f.Status != 403 && role.IsNamedLogin() && !slices.ContainsFunc(arrived, isToken) && (f.Attempt == nil || !f.Attempt.GaveLogin())
	}
}

func isPost(f *login.Refusal) bool { return f != nil && f.Attempt != nil && f.Attempt.Post == f.Entry }

func isCallback(f *login.Refusal) bool { return isPost(f) && f.Attempt.IsCallback }

// loginsIn lists the cookies of a request that could identify a user. One that only renews a login cannot.
func (p *pass) loginsIn(f *login.Refusal) []rfc6265.Cookie {
	return slices.DeleteFunc(slices.Clone(f.Sent), func(c rfc6265.Cookie) bool {
		role := known.Cookie(&c).Role
		isOfAttempt := role == 0 && wasGiven(f, &c)
		return c.Value == "" || !role.Identifies() && !isOfAttempt
	})
}

func sentWith(f *login.Refusal, has func(known.Role) bool) []rfc6265.Cookie {
	return slices.DeleteFunc(slices.Clone(f.Sent), func(c rfc6265.Cookie) bool { return c.Value == "" || !has(known.Cookie(&c).Role) })
}

// wasEndedOnPurpose is true for a cookie that a logout deleted, or a server that had just refused it.
func (p *pass) wasEndedOnPurpose(b *login.Break) bool {
	if b.Loss == nil || b.Loss.What != record.Deleted {
		return false
	}
	if b.Loss.By == nil || b.Loss.By.Cleared {
		return true
	}
	by := p.Log.Entry(b.Loss.By.Exchange)
	return by == nil || b.Loss.Set == nil || (p.Log.IsLogout(by) || p.Log.EndsRefused(by)) && !login.Raced(by, b.Loss.Set) ||
		known.IsLogout(by.URL) && !by.IsPrefetch
}
