package rfc6265

import (
	"strconv"
	"strings"
	"time"
)

// setCookie is a Set-Cookie line taken apart, before any request is considered.
type setCookie struct {
	name, value, domain, path     string
	expires                       time.Time
	maxAge                        int64
	hasExpires, hasMaxAge         bool
	secure, httpOnly, partitioned bool
	sameSite                      SameSite
}

// parse follows RFC 6265, section 5.2, with the browsers' departures from it.
func (r Rules) parse(line string, parsed *setCookie, refused *reasons) {
	pair, attributes, _ := strings.Cut(line, ";")
	name, value, hasEquals := strings.Cut(pair, "=")
	name, value = trimSpace(name), trimSpace(value)
	if r == Chromium && !hasEquals {
		name, value = "", name
	}
	parsed.name, parsed.value = name, value

	if r.isBrowser() {
		// Only Chromium keeps a nameless cookie, and not one that a server would read as a named pair.
		refused.addIf(name == "" && (r == Firefox || value == "" || strings.Contains(value, "=")), Malformed)
		refused.addIf(hasControl(line), ControlCharacter)
		refused.addIf(len(name)+len(value) > maxPairBytes, TooLarge)
	} else {
		refused.addIf(name == "" || !hasEquals, Malformed)
	}

	for attributes != "" {
		var attribute string
		attribute, attributes, _ = strings.Cut(attributes, ";")
		name, value, _ := strings.Cut(attribute, "=")
		if value = trimSpace(value); !r.isBrowser() || len(value) <= maxAttributeBytes {
			r.parseAttribute(parsed, trimSpace(name), value)
		}
	}
}

func (r Rules) parseAttribute(parsed *setCookie, name, value string) {
	switch {
	case equalFold(name, "path"):
		parsed.path = value
	case equalFold(name, "domain"):
		if value != "" || r.isBrowser() {
			parsed.domain = value
		}
	case equalFold(name, "secure"):
		parsed.secure = true
	case equalFold(name, "httponly"):
		parsed.httpOnly = true
	case equalFold(name, "expires"):
		// In a browser the last attribute counts even when it is unreadable.
		if date, ok := ParseDate(value); ok || r.isBrowser() {
			parsed.expires, parsed.hasExpires = date, ok
		}
	case equalFold(name, "max-age"):
		if seconds, ok := parseMaxAge(value); ok || r.isBrowser() {
			parsed.maxAge, parsed.hasMaxAge = seconds, ok
		}
	case r.isBrowser() && equalFold(name, "samesite"):
		parsed.sameSite = parseSameSite(value)
	case r.isBrowser() && equalFold(name, "partitioned"):
		parsed.partitioned = true
	}
}

func parseMaxAge(value string) (int64, bool) {
	if !allDigits(strings.TrimPrefix(value, "-")) {
		return 0, false
	}
	// On overflow ParseInt gives the nearest bound, which is what is wanted.
	seconds, _ := strconv.ParseInt(value, 10, 64)
	return seconds, true
}

func parseSameSite(value string) SameSite {
	for _, known := range [...]SameSite{SameSiteLax, SameSiteNone, SameSiteStrict} {
		if equalFold(value, known.String()) {
			return known
		}
	}
	return SameSiteUnspecified
}
