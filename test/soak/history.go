package main

import (
	"fmt"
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
	// ownAddress is not recorded, and leaves the tab on an address that needs the login.
	ownAddress way = "own address"
	// public is not recorded, and leaves the tab on an address that is the same for everyone.
	public way = "public page"
	// oneTimeLink is not recorded, and leaves the tab on a one-time link.
	oneTimeLink way = "one-time link"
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
	// byPlainRedirect leads to a page that is not named like a login.
	byPlainRedirect denial = "a redirect to /start"
)

// The kinds of history on which traits depend.
const (
	twoEnvironments = "two environments"
	anonymous       = "anonymous session"
	unequalChunks   = "unequal chunks"
)

// scope has an empty domain for a host-only cookie.
type scope struct{ domain, path string }

type cookie struct {
	name, value string
	scope
	role role
}

func (c cookie) is(held story.Cookie) bool { return c.name == held.Name && c.value == held.Value }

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
	// isPost makes it the answer to a password form.
	isPost bool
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
	// names are those of the login's cookies. A split cookie has its base name.
	names     []string
	readsLast bool
	denial    denial
	// findsFirst has the user press Find the culprit before a purge.
	findsFirst bool
	traits
}

func (h *history) cookiesOf(wanted role) (cookies []cookie) {
	for _, r := range h.responses {
		cookies = append(cookies, where(r.cookies, func(c cookie) bool { return c.role == wanted })...)
	}
	return cookies
}

func (h *history) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s, %s: %s reads the %s and denies by %s; the page is %s %s\n",
		h.kind, h.way, h.host, map[bool]string{false: "first", true: "last"}[h.readsLast], h.denial, h.page(), h.traits)
	for _, r := range h.responses {
		for _, c := range r.cookies {
			fmt.Fprintf(&text, "  %-9s  %-4s %s%s sets %s\n", c.role, map[bool]string{false: "GET", true: "POST"}[r.isPost], r.host, r.path, c.line())
		}
	}
	return text.String()
}
