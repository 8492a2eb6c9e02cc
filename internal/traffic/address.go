package traffic

import (
	"slices"
	"strings"

	"cookieclash/rfc6265"
)

// pathWords splits a path into lower-case words, and adds each neighbouring pair joined, so that /sign_in holds "signin".
func pathWords(path string) []string {
	var spaced strings.Builder
	for i, r := range path {
		if i > 0 && 'A' <= r && r <= 'Z' && 'a' <= path[i-1] && path[i-1] <= 'z' {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
	}
	words := strings.FieldsFunc(strings.ToLower(spaced.String()), func(r rune) bool { return r < 'a' || r > 'z' })
	for i, count := 1, len(words); i < count; i++ {
		words = append(words, words[i-1]+words[i])
	}
	return words
}

// PathHas reports whether a path holds one of the words, however it is cased or punctuated.
func PathHas(path string, words ...string) bool {
	return slices.ContainsFunc(pathWords(path), func(word string) bool { return slices.Contains(words, word) })
}

// IsLogout guesses from an address that it ends a login.
func IsLogout(u rfc6265.URL) bool {
	return PathHas(u.Path, "logout", "signout", "logoff", "signoff", "endsession", "sessionend", "sessiondestroy", "revoke", "loggedout")
}

// IsCallback guesses from an address that an identity provider returns to it.
func IsCallback(u rfc6265.URL) bool {
	return PathHas(u.Path, "callback", "cb", "acs", "oauthcode", "idpresponse", "authcomplete", "authredirect", "oauthredirect", "authresponse") ||
		strings.HasPrefix(strings.ToLower(u.Path), "/signin-")
}

// IsLogin guesses from an address that it asks for, or takes, a user's credentials.
func IsLogin(u rfc6265.URL) bool {
	last := u.Path[strings.LastIndexByte(strings.TrimSuffix(u.Path, "/"), '/')+1:]
	return !IsLogout(u) && !IsCallback(u) &&
		(PathHas(u.Path, "login", "signin", "logon", "signon", "authorize", "authenticate", "sessionnew", "sessionsnew") || slices.Contains([]string{"auth", "sso"}, strings.Trim(last, "/")))
}

// Resolve gives the address that a Location header leads to. Its Host is empty if there is none.
func Resolve(from rfc6265.URL, location string) rfc6265.URL {
	switch cut := strings.IndexAny(location, "/?#"); {
	case location == "":
		return rfc6265.URL{}
	case strings.HasPrefix(location, "//"):
		location = from.Scheme + ":" + location
	case cut > 0 && location[cut-1] == ':':
	case location[0] == '?' || location[0] == '#':
		return from
	case location[0] == '/':
		from.Path = location
		location = from.String()
	default:
		from.Path = from.Path[:strings.LastIndexByte(from.Path, '/')+1] + location
		location = from.String()
	}
	// The copy lets go of the query, which may be long.
	location, _, _ = strings.Cut(location, "?")
	to, _ := rfc6265.ParseURL(strings.Clone(location))
	return to
}
