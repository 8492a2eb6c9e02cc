package diagnose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cookieclash/internal/conflict"
	"cookieclash/internal/decode"
	"cookieclash/internal/describe"
	"cookieclash/internal/known"
	"cookieclash/internal/login"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// ServerRefused is a login cookie that arrived, alone and intact, at a server that still said no.
const ServerRefused Kind = "server-refused"

var serverRefusedCheck = &check{
	kind: ServerRefused, step: login.Accepted, brief: "refused", accountsFor: serverRefused, traits: Traits{IsOfRequest: true},
}

func serverRefused(p *pass, f *login.Refusal) (Finding, bool) {
	logins := p.loginsIn(f)
	// Before a login there may be no session yet, and a form's token or a sign-on's state is all that has to arrive.
	if isCallback(f) || len(logins) == 0 && isForm(f) {
		logins = append(sentWith(f, known.Role.IsState), logins...)
	}
	if len(logins) == 0 && isPost(f) {
		logins = slices.DeleteFunc(slices.Clone(f.Sent), func(c rfc6265.Cookie) bool {
			return !slices.ContainsFunc(f.Attempt.Credentials, func(needed *login.Credential) bool { return needed.Key == c.Key })
		})
	}
	if len(logins) == 0 {
		return proxyAnswered(f), isGatewayError(f)
	}
	if slices.ContainsFunc(logins, func(c rfc6265.Cookie) bool { return slices.Contains(f.Duplicates, c.Name) }) {
		return Finding{}, false
	}
	main := slices.MaxFunc(logins, func(a, b rfc6265.Cookie) int { return cmp.Or(rankIn(f, &a)-rankIn(f, &b), len(b.Name)-len(a.Name)) })
	finding := p.verdictOn(f, &main, logins)
	finding.Name, finding.IsNote, finding.Cookies, finding.credential = main.Name, true, logins, p.Log.CredentialOf(main, f.Entry)
	finding.Cause = strings.TrimSpace(fmt.Sprintf("%s carried %s, alone and intact, and the server still said no. %s",
		requestOf(f.Entry), describe.Names(logins), finding.Cause))
	return finding, true
}

func rankIn(f *login.Refusal, c *rfc6265.Cookie) int {
	return (&login.Credential{Cookie: *c, IsGiven: wasGiven(f, c)}).Rank()
}

func wasGiven(f *login.Refusal, c *rfc6265.Cookie) bool {
	return f.Attempt != nil && slices.ContainsFunc(f.Attempt.Credentials, func(given *login.Credential) bool { return given.IsGiven && given.Name == c.Name })
}

// verdictOn says what the traffic tells of why, the surest first.
func (p *pass) verdictOn(f *login.Refusal, main *rfc6265.Cookie, logins []rfc6265.Cookie) Finding {
	name := describe.Name(main.Name)
	arrived := name + " arrived intact"
	if others := len(conflict.Wholes(logins)) - 1; others > 0 {
		arrived = name + " and " + words.Count(others, "other cookie") + " arrived intact"
	}
	switch {
	case isGatewayError(f):
		return Finding{Reason: "proxy", Brief: "a proxy answered", Gist: arrived + ", and a proxy probably answered in the app's place", Next: lookAtProxy}
	case hasExpiredToken(f, logins) && !isPost(f):
		return Finding{
			Reason: "expired-token", Brief: "token expired", Gist: "the token in " + name + " had expired",
			Cause: "The token in it had expired.", Next: "Refresh the token, or log in again.",
		}
	case isCallback(f) && f.Query.HasError:
		return Finding{
			Reason: "provider", IsOfSignOn: true, Brief: "the provider sent an error", Gist: arrived + ", but the provider sent an error back",
			Next: "Unless the sign-on was cancelled, read that error in the callback's address.",
		}
	case isCallback(f):
		return Finding{
			Reason: "callback", IsOfSignOn: true, Gist: arrived + ", so the server itself refused the sign-on",
			Next: "Look on the server: at whether every instance shares one key, and at the client's secret and redirect address.",
		}
	case isPost(f):
		return Finding{Reason: "form", Gist: arrived + ", so either the password was wrong or the server itself refused the form", Next: lookAtForm}
	case isForm(f):
		return Finding{Reason: "form", Gist: arrived + ", so the server itself refused the form", Next: lookAtForm}
	default:
		return p.verdictOnLogin(f, main, arrived)
	}
}

// verdictOnLogin goes by when the same cookie has worked.
func (p *pass) verdictOnLogin(f *login.Refusal, main *rfc6265.Cookie, arrived string) Finding {
	name, last := describe.Name(main.Name), p.Log.LastWorked(f, main)
	isFickle := slices.ContainsFunc(p.Refusals, func(other *login.Refusal) bool { return other.IsFickle && other.Attempt == f.Attempt })
	switch {
	case isFickle:
		return Finding{
			Reason: "instances", Brief: "refused by turns", Gist: "the same " + name + " is refused and accepted by turns",
			Cause: "The same request with the same cookies was served too.",
			Next:  "Look at whether every instance has the same key and the same session store.",
		}
	case last != nil && last.URL != f.URL && f.Worked == nil && (f.Status == 403 || p.Log.IsBefore(f.Entry, last) || last.Page == f.Page && !f.IsPage()):
		return Finding{
			Reason: "other-route", Brief: "refused on this route",
			Gist:  name + " is accepted at " + describe.Place(last.URL) + ", and refused here",
			Cause: "The same value was accepted at " + describe.Place(last.URL) + ".",
			Next:  "Look on the server: at the user's permissions, how this route checks a login, and whether all instances share sessions.",
		}
	case last != nil:
		until := last.Started.In(p.Now.Location()).Format("15:04")
		return Finding{
			Reason: "stopped-working", Brief: "worked until " + until,
			Gist:  "this " + name + " worked until " + until + ", and is now refused",
			Cause: "The same value worked until " + until + ".",
			Next:  "Log in again. The server probably ended the session: by a time-out, a restart or a changed secret.",
		}
	case f.Attempt != nil && f.Status != 403:
		gist := arrived + ", and was never accepted, even straight after the login"
		if !p.Log.WentOn(f.Attempt, f.Entry) && f.Attempt.Form != nil {
			gist = arrived + ", so either the password was wrong or the server never accepted the login"
		}
		return Finding{Reason: "never-accepted", Brief: "never accepted", Gist: gist, Cause: "It was not accepted even straight after the login.", Next: lookAtStore}
	default:
		return Finding{
			Gist: name + " arrived alone and intact, so the server itself said no",
			Next: "Log in, if you have not. If that does not help, look on the server: at the session store, the signing key, " +
				"or the user's permissions.",
		}
	}
}

// isForm is true for a post that hands over a password or a form, and gets an error.
func isForm(f *login.Refusal) bool {
	return isPost(f) || f.IsPage() && f.Writes() && f.Status >= 400 && f.Status != 401
}

const lookAtForm = "Unless a field was wrong, look on the server: at the form's CSRF token, the origins that it trusts, and the session store."

const lookAtStore = "Look on the server: at the session store, at whether every instance has the same key, " +
	"and for a redirect before the save."

const lookAtProxy = "Look in the proxy's log. Unless the app is down, the answer's headers are often too large for its buffer after a login."

// proxyAnswered is for a step of a login that had no cookie to bring.
func proxyAnswered(f *login.Refusal) Finding {
	return Finding{
		Reason: "proxy", IsNote: true, Gist: "a proxy probably answered in the app's place", Next: lookAtProxy,
		Cause: fmt.Sprintf("%s got %d, which probably came from a proxy and not from the app.", requestOf(f.Entry), f.Status),
	}
}

func isGatewayError(f *login.Refusal) bool { return f.Status >= 502 && f.Status <= 504 }

func hasExpiredToken(f *login.Refusal, logins []rfc6265.Cookie) bool {
	return slices.ContainsFunc(conflict.Wholes(logins), func(w conflict.Whole) bool {
		token, isToken := decode.JWT(w.Value())
		return isToken && !token.Expires.IsZero() && token.Expires.Before(f.Started)
	})
}
