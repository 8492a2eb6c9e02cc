// Package cookiefile reads and writes cookie exports and pasted headers, and tells them from a HAR.
package cookiefile

import (
	"time"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// Options gives what a file does not say itself.
type Options struct {
	// Rules gives way to the browser that a HAR names, unless KeepRules is set.
	Rules     rfc6265.Rules
	KeepRules bool
	Now       time.Time
	// URL is the address that headers, or a list with no domains, belong to. Its Host is empty if none was given.
	URL rfc6265.URL
	// MostBytes is the largest HAR to read. Zero means [MostCommandBytes].
	MostBytes int64
}

// File is what a file holds.
type File struct {
	Format Format
	// Rules is the rule set to judge the file by: that of Options, or of the browser that a HAR names.
	Rules rfc6265.Rules
	// Cookies are in the file's order, which for curl's jar is reversed, expired ones and repeats included. For a Cookie header they
	// are host-only at Options.URL. A HAR and Set-Cookie lines have none: they have exchanges.
	Cookies []rfc6265.Cookie
	// Exchanges holds pasted headers as one exchange with Options.URL. A HAR's are streamed instead.
	Exchanges []*record.Entry
	// Requests are those of a curl command or a fetch call, whole, in the order of Exchanges.
	Requests []Request
	// Warnings are sentences on what was assumed or left out. They hold no cookie's value.
	Warnings []string
	// LacksCookies is set for an export from Chromium's DevTools that seems sanitized, and so proves nothing about cookies.
	LacksCookies bool
	// Unusable says why the cookies must be neither stored nor sent. They can still be diagnosed.
	Unusable error
}
