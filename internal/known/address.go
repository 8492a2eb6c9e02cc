package known

import (
	"net/url"
	"slices"
	"strings"

	"cookieclash/rfc6265"
)

// Purpose is what an address is for.
type Purpose int

// The purposes. The zero value is for any other address.
const (
	// Login asks for, or takes, a user's credentials.
	Login Purpose = iota + 1
	// Callback is where an identity provider returns to.
	Callback
	Logout
)

// AddressRole is a purpose, and how sure it is.
type AddressRole struct {
	Purpose
	Source Source
}

var (
	logoutWords   = listOf(`logout signout logoff signoff endsession sessionend sessiondestroy revoke loggedout`)
	callbackWords = listOf(`callback cb acs oauthcode idpresponse authcomplete authredirect oauthredirect authresponse`)
	loginWords    = listOf(`login signin logon signon authorize authenticate sessionnew sessionsnew`)
	loginEndings  = listOf(`auth sso`)
	tokenPaths    = listOf(`token`)
	renewalWords  = listOf(`refresh renew`)
	errorWords    = listOf(`error errors failed failure denied`)
	authHosts     = listOf(`auth login sso id account accounts api`)
	apiHosts      = listOf(`api backend graphql gateway bff`)
	routeWords    = listOf(`account accounts admin api app auth authorize callback login logoff logout oauth oauth2 oidc refresh
		saml session sessions sign-in sign-out sign_in sign_out signin signout sso token user users v1 v2`)
)

// Address says what an address is for.
func Address(u rfc6265.URL) AddressRole {
	path, _, _ := strings.Cut(u.Path, ";")
	if purpose := packPurpose(path); purpose != 0 {
		return AddressRole{purpose, Known}
	}
	words := wordsOf(path)
	last := path[strings.LastIndexByte(strings.TrimSuffix(path, "/"), '/')+1:]
	switch {
	case logoutWords.among(words):
		return AddressRole{Logout, GuessedFromWords}
	case callbackWords.among(words), strings.HasPrefix(strings.ToLower(path), "/signin-"):
		return AddressRole{Callback, GuessedFromWords}
	case loginWords.among(words), loginEndings.has(strings.Trim(last, "/")):
		return AddressRole{Login, GuessedFromWords}
	default:
		return AddressRole{}
	}
}

// IsLogin reports whether an address has that purpose.
func IsLogin(u rfc6265.URL) bool { return Address(u).Purpose == Login }

// IsCallback reports whether an address has that purpose.
func IsCallback(u rfc6265.URL) bool { return Address(u).Purpose == Callback }

// IsLogout reports whether an address has that purpose.
func IsLogout(u rfc6265.URL) bool { return Address(u).Purpose == Logout }

// Renews guesses that an address trades one token for the next.
func Renews(u rfc6265.URL) bool { return renewalWords.among(wordsOf(u.Path)) }

// TakesRefreshToken also counts a token endpoint.
func TakesRefreshToken(u rfc6265.URL) bool {
	return Renews(u) || tokenPaths.among(wordsOf(u.Path))
}

// IsAuthHost guesses from its first label that a host logs users in for others.
func IsAuthHost(host string) bool { return authHosts.among(firstLabel(host)) }

// IsAPIHost guesses from its first label that a host serves other hosts' pages.
func IsAPIHost(host string) bool { return apiHosts.among(firstLabel(host)) }

func firstLabel(host string) []string {
	label, _, _ := strings.Cut(host, ".")
	return wordsOf(label)
}

// IsRouteWord reports whether a segment of a path is surely no secret. Any other may be a token, however much it looks like a word.
func IsRouteWord(segment string) bool { return routeWords.has(strings.ToLower(segment)) }

// IsAddressWord reports whether a word of a path helps to say what the address is for.
func IsAddressWord(word string) bool {
	word = strings.ToLower(word)
	lists := []list{logoutWords, callbackWords, loginWords, renewalWords, errorWords, routeWords, csrfWords}
	// A token holds the shortest by chance.
	return len(word) > 2 && slices.ContainsFunc(lists, func(l list) bool { return l.has(word) })
}

// Query is what the parameters of an address tell of a sign-on.
type Query struct {
	// State ties a callback to the start of its login.
	State string
	// HasCode is set for what a provider hands back, and HasError for its refusal or the app's.
	HasCode, HasError bool
}

// ReadQuery picks out the parameters of OAuth, OpenID Connect and CAS.
func ReadQuery(query string) (q Query) {
	query, _, _ = strings.Cut(query, "#")
	for pair := range strings.SplitSeq(query, "&") {
		switch key, value, _ := strings.Cut(pair, "="); key {
		case "state":
			q.State = unescaped(value)
		case "code", "ticket":
			q.HasCode = true
		case "error":
			q.HasError = true
		}
	}
	return q
}

// String gives a query that reads as this one, and holds nothing else.
func (q Query) String() string {
	var pairs []string
	if q.HasCode {
		pairs = append(pairs, "code=")
	}
	if q.HasError {
		pairs = append(pairs, "error=")
	}
	if q.State != "" {
		pairs = append(pairs, "state="+url.QueryEscape(q.State))
	}
	return strings.Join(pairs, "&")
}
