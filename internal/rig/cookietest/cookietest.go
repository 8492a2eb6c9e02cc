// Package cookietest builds cookies and tokens for tests.
package cookietest

import (
	"encoding/base64"
	"strings"
	"time"

	"cookieclash/rfc6265"
)

// Now is the clock of the unit tests.
var Now = time.Date(2026, time.June, 1, 12, 0, 0, 0, time.UTC)

// Cookie reads the shorthand "name=value .example.com/path", where a leading
// dot means that subdomains get the cookie and the path may be left out.
func Cookie(shorthand string) rfc6265.Cookie {
	pair, scope, _ := strings.Cut(shorthand, " ")
	name, value, _ := strings.Cut(pair, "=")
	domain, path, _ := strings.Cut(scope, "/")
	domain, wide := strings.CutPrefix(domain, ".")
	return rfc6265.Cookie{Key: rfc6265.Key{Name: name, Domain: domain, HostOnly: !wide, Path: "/" + path}, Value: value}
}

// Cookies reads several shorthands.
func Cookies(shorthands ...string) []rfc6265.Cookie {
	var cookies []rfc6265.Cookie
	for _, shorthand := range shorthands {
		cookies = append(cookies, Cookie(shorthand))
	}
	return cookies
}

// Shorthands is the reverse of Cookies.
func Shorthands(cookies []rfc6265.Cookie) []string {
	var shorthands []string
	for _, c := range cookies {
		scope := c.Domain + strings.TrimSuffix(c.Path, "/")
		if !c.HostOnly {
			scope = "." + scope
		}
		shorthands = append(shorthands, c.Name+"="+c.Value+" "+scope)
	}
	return shorthands
}

// URL parses an address that is known to be good.
func URL(address string) rfc6265.URL {
	u, err := rfc6265.ParseURL(address)
	if err != nil {
		panic(err)
	}
	return u
}

// JWT wraps claims in a token with a made-up signature.
func JWT(claims string) string {
	encode := base64.RawURLEncoding.EncodeToString
	return encode([]byte(`{"alg":"HS256"}`)) + "." + encode([]byte(claims)) + ".c2ln"
}
