package rfc6265

import (
	"strings"
	"time"
)

// SameSite is the value of a cookie's SameSite attribute.
type SameSite uint8

// The SameSite values. An unknown word reads as SameSiteUnspecified.
const (
	SameSiteUnspecified SameSite = iota
	SameSiteNone
	SameSiteLax
	SameSiteStrict
)

// String gives the attribute's value as a header spells it, or "" if unspecified.
func (s SameSite) String() string {
	switch s {
	case SameSiteNone:
		return "None"
	case SameSiteLax:
		return "Lax"
	case SameSiteStrict:
		return "Strict"
	default:
		return ""
	}
}

// Partition says in which embedding context a cookie exists. The zero value
// means unpartitioned.
type Partition struct {
	// TopLevelSite is the scheme and site of the page in the address bar,
	// such as "https://example.com".
	TopLevelSite string
	// CrossSiteAncestor is set when the request, or a frame above it, is
	// cross-site to that page.
	CrossSiteAncestor bool
}

// Key is a cookie's identity. Storing a cookie replaces the one with an equal key.
type Key struct {
	Name string
	// Domain is a canonical host, with no leading dot.
	Domain string
	// HostOnly is set when subdomains of Domain do not get the cookie.
	HostOnly  bool
	Path      string
	Partition Partition
}

// Cookie is a stored cookie.
type Cookie struct {
	Key
	Value string
	// Expires is zero for a session cookie.
	Expires time.Time
	// Created is zero when unknown, as it is for cookies read from a browser.
	Created  time.Time
	Secure   bool
	HTTPOnly bool
	SameSite SameSite
}

// Expired reports whether the cookie's lifetime has ended at now.
func (c *Cookie) Expired(now time.Time) bool {
	return !c.Expires.IsZero() && !c.Expires.After(now)
}

// Header joins cookies, in the order given, into the value of a Cookie header.
func Header(cookies []Cookie) string {
	var header strings.Builder
	for i := range cookies {
		cookies[i].writePair(&header)
	}
	return header.String()
}

func (c *Cookie) writePair(header *strings.Builder) {
	if header.Len() > 0 {
		header.WriteString("; ")
	}
	if c.Name != "" {
		header.WriteString(c.Name)
		header.WriteByte('=')
	}
	header.WriteString(c.Value)
}
