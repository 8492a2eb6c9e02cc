package experiment

import (
	"net/url"
	"slices"
	"strings"

	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

var (
	// actionWords name what works once, or changes something even by GET.
	actionWords = strings.Fields(`verify confirm reset activate invite magic magiclink unsubscribe refresh renew token delete remove destroy
		cancel accept approve redeem impersonate`)
	actionKeys  = strings.Fields(`action act do op cmd task route`)
	oneTimeKeys = strings.Fields(`code state token access_token id_token oauth_token oauth_verifier ticket otp nonce _wpnonce key sig signature hash
		samlresponse samlrequest _method logout signout`)
)

// isOneOff guesses that an address is a logout, a callback or a one-time link. In doubt it says so.
func isOneOff(u rfc6265.URL, address string) bool {
	u.Path = unescaped(u.Path)
	if traffic.IsLogout(u) || traffic.IsCallback(u) || traffic.PathHas(u.Path, actionWords...) || slices.ContainsFunc(strings.Split(u.Path, "/"), isTokenLike) {
		return true
	}
	_, query, _ := strings.Cut(address, "?")
	for pair := range strings.FieldsFuncSeq(query, func(r rune) bool { return r == '&' || r == ';' }) {
		key, value, _ := strings.Cut(strings.ToLower(unescaped(pair)), "=")
		asPath := rfc6265.URL{Path: value}
		if slices.Contains(oneTimeKeys, key) || strings.HasSuffix(key, "token") || traffic.IsLogout(asPath) || slices.Contains(actionKeys, key) && traffic.PathHas(value, actionWords...) {
			return true
		}
	}
	return false
}

// unescaped is the text as a server reads it.
func unescaped(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// isTokenLike is true for a long run of letters and digits. A UUID or a slug has hyphens, and is an ordinary name.
func isTokenLike(segment string) bool {
	const shortestToken = 26
	return slices.ContainsFunc(strings.FieldsFunc(segment, func(r rune) bool { return r == '-' || r == '.' }), func(run string) bool {
		return len(run) >= shortestToken && strings.ContainsAny(run, "0123456789")
	})
}
