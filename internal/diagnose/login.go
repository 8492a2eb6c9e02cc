package diagnose

import (
	"slices"
	"strings"

	"cookieclash/internal/decode"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

var (
	loginWords = []string{"access", "refresh", "session", "sessid", "_sess=", ".sess", "aspnetcore.cookies", "wordpress_sec", "auth", "token", "jwt", "identity", "logged_in", "remember"}
	// These names hold a login word but belong to analytics, consent or CSRF protection.
	otherWords = []string{"csrf", "xsrf", "antiforgery", "_hj", "ai_session", "ajs_", "amplitude", "intercom", "consent", "author=", "accessib", "last-access", "_pin_", "callback", "redirect", "return"}
)

func isLoginName(name string) bool {
	name = strings.ToLower(name) + "="
	has := func(word string) bool { return strings.Contains(name, word) }
	isSID := name == "sid=" || has(".sid=") || has("_sid=") || has("-sid=")
	return (isSID || slices.ContainsFunc(loginWords, has)) && !slices.ContainsFunc(otherWords, has)
}

// IsLogin guesses whether a cookie is a credential. The guess decides what is
// worth mentioning, never what is deleted.
func IsLogin(cookie *rfc6265.Cookie) bool {
	if isLoginName(cookie.Name) {
		return true
	}
	_, isToken := decode.JWT(cookie.Value)
	return isToken
}

// ConcernsLogin guesses whether a finding is about a credential.
func (f *Finding) ConcernsLogin() bool {
	return isLoginName(f.Name) || slices.ContainsFunc(f.Cookies, func(c rfc6265.Cookie) bool { return IsLogin(&c) })
}

// isTracker is true for a third party's cookie that does not look like a login. Pages have many, and their owners are elsewhere.
func isTracker(on *traffic.Occasion, cookie *rfc6265.Cookie) bool {
	return on.ThirdParty && !IsLogin(cookie)
}

func isCSRFName(name string) bool {
	name = strings.ToLower(name)
	return strings.Contains(name, "csrf") || strings.Contains(name, "xsrf") || strings.Contains(name, "antiforgery")
}

// Load balancers, bot checks and the like set HttpOnly cookies too.
var plumbingPrefixes = strings.Fields(`awsalb awselb arraffinity __cf cf_ _cfuvid _abck bm_ ak_bmsc incap_ visid_ gclb bigipserver ts01 route sticky serverid datadome _px device visitor`)

// mayBeLogin also counts an unknown name that is HttpOnly, as few cookies but credentials are.
func mayBeLogin(cookie *rfc6265.Cookie) bool {
	name := strings.ToLower(cookie.Name)
	return IsLogin(cookie) || cookie.HTTPOnly && !isBystanderName(name) && !slices.ContainsFunc(otherWords, func(word string) bool { return strings.Contains(name, word) }) &&
		!slices.ContainsFunc(plumbingPrefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// isStateName is true for what a login or a form keeps until its next step.
func isStateName(name string) bool {
	return isCSRFName(name) || traffic.PathHas(name, "state", "nonce", "pkce", "verifier", "verification", "correlation", "transaction", "txn", "oauthstate") && !isBystanderName(name)
}

// renews is true for a cookie whose job is to get another.
func renews(cookie *rfc6265.Cookie) bool {
	return traffic.PathHas(cookie.Name, "refresh", "refreshtoken")
}
