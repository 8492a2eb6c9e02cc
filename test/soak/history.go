package main

import (
	"fmt"
	"slices"
	"strings"

	"cookieclash/internal/rig/story"
)

// role is what a cookie truly is. The product is never told.
type role string

const (
	good      role = "good"
	stale     role = "stale"
	bystander role = "bystander"
)

// way is how much the panel has to go on.
type way string

const (
	recorded way = "recorded"
	// repeatable is not recorded, and leaves the tab on an address that needs the login.
	repeatable way = "repeatable"
	// public is not recorded, and leaves the tab on an address that is the same for everyone.
	public way = "public page"
	// unrepeatable is not recorded, and leaves the tab on a one-time link.
	unrepeatable way = "nothing to repeat"
)

// denial is how a server turns a request away.
type denial string

const (
	byStatus   denial = "401"
	byRedirect denial = "a redirect"
	byBody     denial = "a 200"
	// byTwoBodies tells a wrong login from none.
	byTwoBodies denial = "a 200 that says why"
	// byNoisyBody never gives the same body twice.
	byNoisyBody denial = "a 200 with a nonce"
)

// scope has an empty domain for a host-only cookie.
type scope struct{ domain, path string }

type cookie struct {
	name, value string
	scope
	role role
}

func (c cookie) line() string {
	line := c.name + "=" + c.value + "; Path=" + c.path
	if c.domain != "" {
		line += "; Domain=" + c.domain
	}
	return line
}

// response is one step of a history.
type response struct {
	host, path string
	cookies    []cookie
}

// history is a series of logins on a site of its own, and the server that then judges them.
type history struct {
	seed      uint64
	kind      string
	way       way
	responses []response
	// host needs the login, and pageHost serves the page that calls it.
	site, host, pageHost string
	// isPage is set when the address that needs the login is the tab's own.
	isPage bool
	// needs holds each name's good value. That of a split cookie is its chunks, joined.
	needs     map[string]string
	readsLast bool
	denial    denial
}

// roleOf goes by name and value, which no two cookies of different roles share.
func (h *history) roleOf(held story.Cookie) role {
	for _, r := range h.responses {
		if at := slices.IndexFunc(r.cookies, func(c cookie) bool { return c.name == held.Name && c.value == held.Value }); at >= 0 {
			return r.cookies[at].role
		}
	}
	return bystander
}

func (h *history) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s, %s: %s reads the %s and denies by %s; the page is %s\n",
		h.kind, h.way, h.host, map[bool]string{false: "first", true: "last"}[h.readsLast], h.denial, h.page())
	for _, r := range h.responses {
		for _, c := range r.cookies {
			fmt.Fprintf(&text, "  %-9s  %s%s sets %s\n", c.role, r.host, r.path, c.line())
		}
	}
	return text.String()
}
