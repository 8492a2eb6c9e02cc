package diagnose

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"cookieclash/internal/describe"
	"cookieclash/internal/known"
	"cookieclash/internal/login"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// CSRF is a call that carried a CSRF cookie, and was refused with its header missing, empty or different.
const CSRF Kind = "csrf"

var csrfCheck = &check{kind: CSRF, step: login.Accepted, accountsFor: csrf}

func csrf(p *pass, f *login.Refusal) (Finding, bool) {
	row := f.Entry
	isGuardedCall := row.Writes() && !row.IsDocument()
	tokens := sentWith(f, func(role known.Role) bool { return role == known.CSRF })
	if !isGuardedCall || len(tokens) == 0 || !slices.Contains([]int{400, 403, 419, 422}, row.Status) {
		return Finding{}, false
	}
	cookie := tokens[max(0, slices.IndexFunc(tokens, func(c rfc6265.Cookie) bool { return known.IsCopiedToken(c.Name) }))]
	name, header := describe.Name(cookie.Name), known.HeaderFor(cookie.Name)
	finding, found := p.tokenFault(f, &cookie, tokens)
	finding.Name, finding.Cookies = cookie.Name, []rfc6265.Cookie{cookie}
	finding.Gist = strings.NewReplacer("COOKIE", name, "HEADER", header).Replace(finding.Gist)
	finding.Cause = requestOf(row) + " was refused: " + finding.Gist + "."
	if finding.Change == "" && finding.Reason != "duplicate" {
		finding.Change = fmt.Sprintf("headers: { %q: decodeURIComponent((await cookieStore.get(%s)).value) }", header,
			scriptString(cookie.Name))
	}
	return finding, found
}

// scriptString quotes hostile text for JavaScript.
func scriptString(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

// tokenFault words its gist with COOKIE and HEADER for the two names.
func (p *pass) tokenFault(f *login.Refusal, cookie *rfc6265.Cookie, tokens []rfc6265.Cookie) (Finding, bool) {
	row, mended := f.Entry, *cookie
	// A form may hold the token in its body, and an app whose other calls need no header does not want one.
	lacksToken := func(e *record.Entry) bool { return e.Writes() && e.Token == record.NoToken && !e.IsForm }
	wantsHeader := !row.IsForm && !p.hasServedCall(row, lacksToken) && (known.IsCopiedToken(cookie.Name) || row.Status == 419)
	isLacking := row.Token == record.EmptyToken || row.Token == record.NoToken && wantsHeader
	disagree := slices.ContainsFunc(tokens, func(c rfc6265.Cookie) bool { return c.Name == cookie.Name && c.Value != cookie.Value })
	switch page := row.CalledFrom(); {
	case isLacking && cookie.HTTPOnly:
		mended.HTTPOnly = false
		return Finding{
			Reason: "httponly", Brief: "HttpOnly, so no header", Change: lineFor(mended),
			Gist: "COOKIE is HttpOnly, so no script can copy it into HEADER",
			Next: "Leave HttpOnly off this one cookie, or put the token into the page and send it from there.",
		}, true
	case isLacking && cookie.Domain != "" && !cookie.MatchesHost(page):
		mended.Domain, mended.HostOnly = rfc6265.Site(f.URL.Host), false
		return Finding{
			Reason: "unreachable", Brief: "out of the page's reach", Change: lineFor(mended),
			Gist: "the page on " + page + " cannot read COOKIE, so it cannot copy it into HEADER",
			Next: "Give it a Domain that covers the page too. For a page on another site, hand the token over in an answer's body.",
		}, true
	case disagree:
		return Finding{
			Reason: "duplicate", Brief: "two disagree",
			Gist: "two COOKIE cookies disagree, so the page and the server probably read different ones",
			Next: "Purge the stale one, and have the server delete it for every user.",
		}, true
	case isLacking && row.Token == record.EmptyToken:
		return Finding{
			Reason: "empty", Brief: "header is empty", Gist: "COOKIE arrived, but the call's CSRF header was empty",
			Next: "Read the cookie when the call is made, since it may not exist yet when the page loads.",
		}, true
	case isLacking:
		return Finding{
			Reason: "missing", Brief: "header is missing", Gist: "COOKIE arrived without the HEADER header that the server probably wants",
			Next: "Copy the cookie into that header. Across origins, axios does so only with withXSRFToken: true.",
		}, true
	default:
		return Finding{
			Reason: "different", Brief: "header differs", Gist: "HEADER differs from COOKIE, probably because it holds an older token",
			Next: "Read the cookie anew for each call, since a login replaces it.",
		}, row.Token == record.DifferentToken
	}
}
