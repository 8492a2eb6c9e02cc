package record

import (
	"net/url"

	"cookieclash/internal/known"
	"cookieclash/rfc6265"
)

// Token is how a request's CSRF header compared with its cookies. Neither value is kept.
type Token uint8

// The comparisons.
const (
	NoToken Token = iota
	EmptyToken
	// OtherToken is in a header that need not equal any cookie, as where the server masks it or keeps it in the session.
	OtherToken
	// DifferentToken is not the value of the cookie that its header is named after.
	DifferentToken
	MatchingToken
)

func tokenOf(request Headers, cookieHeader string) (token Token) {
	for _, header := range request {
		if known.IsCSRFHeader(header.Name) {
			token = max(token, compareToken(header, Pairs(cookieHeader)))
		}
	}
	return token
}

func compareToken(header Header, cookies []rfc6265.Cookie) Token {
	if known.IsEmptyToken(header.Value) {
		return EmptyToken
	}
	token := OtherToken
	for _, cookie := range cookies {
		decoded, err := url.PathUnescape(cookie.Value)
		if err != nil {
			decoded = cookie.Value
		}
		switch {
		case header.Value == decoded, header.Value == cookie.Value:
			return MatchingToken
		case known.Mirrors(header.Name, cookie.Name) && len(header.Value) == len(decoded):
			token = DifferentToken
		}
	}
	return token
}
