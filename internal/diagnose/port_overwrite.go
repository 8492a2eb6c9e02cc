package diagnose

import (
	"fmt"
	"slices"

	"cookieclash/internal/describe"
	"cookieclash/rfc6265"
)

// PortOverwrite is two apps on one host replacing each other's cookie.
const PortOverwrite Kind = "port-overwrite"

var portOverwriteCheck = &check{kind: PortOverwrite, reads: facts, run: portOverwrites}

// portOverwrites makes a note of one overwrite, which may be a hand-over between a page and its API.
// It is a problem once the first app writes back, or is sent the other's login.
func portOverwrites(p *pass) (findings []Finding) {
	for _, o := range p.Facts.Overwrites {
		held := slices.ContainsFunc(p.Cookies, func(c rfc6265.Cookie) bool { return c.Key == o.Cookie.Key })
		if !held && !p.past || o.Delivered && !IsLogin(&o.Cookie) {
			continue
		}
		findings = append(findings, Finding{
			Name: o.Cookie.Name, Host: o.URL.Host, Exchange: o.Exchange, IsNote: !o.Again && !o.Delivered, Cookies: []rfc6265.Cookie{o.Cookie},
			Cause: fmt.Sprintf("On %s, the app on %s overwrote the %s that %s had set, because cookies ignore ports.",
				o.URL.Host, portOf(o.Winner), describe.Name(o.Cookie.Name), portOf(o.Loser)),
			Next: "Give each app its own cookie name, or its own host such as one.localhost and two.localhost.",
		})
	}
	return findings
}

func portOf(u rfc6265.URL) string {
	if u.Port == "" {
		return "the default port"
	}
	return "port " + u.Port
}
