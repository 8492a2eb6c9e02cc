// Package webext converts cookies to and from the JSON of the browsers'
// extension API, which cookie editors also use for their exports.
package webext

import (
	"math"
	"strings"
	"time"

	"cookieclash/rfc6265"
)

// Cookie is a cookies.Cookie of the extension API.
type Cookie struct {
	Domain         string        `json:"domain"`
	ExpirationDate float64       `json:"expirationDate,omitempty"`
	HostOnly       bool          `json:"hostOnly"`
	HTTPOnly       bool          `json:"httpOnly"`
	Name           string        `json:"name"`
	PartitionKey   *PartitionKey `json:"partitionKey,omitempty"`
	Path           string        `json:"path"`
	SameSite       string        `json:"sameSite"`
	Secure         bool          `json:"secure"`
	Session        bool          `json:"session"`
	Value          string        `json:"value"`
}

// PartitionKey is a cookies.CookiePartitionKey of the extension API.
type PartitionKey struct {
	TopLevelSite         string `json:"topLevelSite"`
	HasCrossSiteAncestor bool   `json:"hasCrossSiteAncestor"`
}

var sameSiteNames = [...]string{
	rfc6265.SameSiteUnspecified: "unspecified",
	rfc6265.SameSiteNone:        "no_restriction",
	rfc6265.SameSiteLax:         "lax",
	rfc6265.SameSiteStrict:      "strict",
}

// From converts an engine cookie.
func From(c rfc6265.Cookie) Cookie {
	out := Cookie{
		Name: c.Name, Value: c.Value, Domain: c.Domain, HostOnly: c.HostOnly, Path: c.Path,
		Secure: c.Secure, HTTPOnly: c.HTTPOnly, SameSite: sameSiteNames[c.SameSite], Session: c.Expires.IsZero(),
	}
	if !c.HostOnly {
		out.Domain = "." + c.Domain
	}
	if !out.Session {
		out.ExpirationDate = float64(c.Expires.UnixMicro()) / 1e6
	}
	if c.Partition.TopLevelSite != "" {
		out.PartitionKey = &PartitionKey{c.Partition.TopLevelSite, c.Partition.CrossSiteAncestor}
	}
	return out
}

// Engine converts back to an engine cookie.
func (c *Cookie) Engine() rfc6265.Cookie {
	out := rfc6265.Cookie{
		Key:   rfc6265.Key{Name: c.Name, Domain: strings.TrimPrefix(c.Domain, "."), HostOnly: c.HostOnly, Path: c.Path},
		Value: c.Value, Secure: c.Secure, HTTPOnly: c.HTTPOnly,
	}
	for value, name := range sameSiteNames {
		if name == c.SameSite {
			out.SameSite = rfc6265.SameSite(value)
		}
	}
	if !c.Session {
		out.Expires = time.UnixMicro(int64(math.Round(c.ExpirationDate * 1e6))).UTC()
	}
	if key := c.PartitionKey; key != nil && key.TopLevelSite != "" {
		out.Partition.TopLevelSite, out.Partition.CrossSiteAncestor = key.TopLevelSite, key.HasCrossSiteAncestor
	}
	return out
}

// Engine converts a list. An empty one stays apart from nil, which is no answer.
func Engine(listed []Cookie) []rfc6265.Cookie {
	if listed == nil {
		return nil
	}
	cookies := make([]rfc6265.Cookie, len(listed))
	for i := range listed {
		cookies[i] = listed[i].Engine()
	}
	return cookies
}
