// Package traffic says what happened to cookies: the exchanges, and the model jar
// that they correct. It raises no finding.
package traffic

import (
	"strings"
	"time"

	"cookieclash/rfc6265"
)

// Exchange is a request and its response, reduced to what concerns cookies.
type Exchange struct {
	rfc6265.Response
	Started, Answered time.Time
	Status            int
	// Header is the request's Cookie header.
	Header string
	// Scoped holds those of the sent cookies whose scope the recording gives.
	Scoped []rfc6265.Cookie
	// CrossSite is set when SameSite may have kept cookies out of Header.
	CrossSite bool
	SetCookie []string
	// Banners are the values of the Server and X-Powered-By headers.
	Banners []string
}

// Pairs splits a Cookie header into cookies that have only a name and a value.
func Pairs(header string) []rfc6265.Cookie {
	pairs := make([]rfc6265.Cookie, 0, strings.Count(header, ";")+1)
	for pair := range strings.SplitSeq(header, ";") {
		if pair = strings.Trim(pair, " \t"); pair == "" {
			continue
		}
		name, value, named := strings.Cut(pair, "=")
		if !named {
			name, value = "", name
		}
		pairs = append(pairs, rfc6265.Cookie{Key: rfc6265.Key{Name: strings.TrimRight(name, " \t")}, Value: strings.TrimLeft(value, " \t")})
	}
	return pairs
}
