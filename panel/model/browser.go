package model

import (
	"cookieclash/internal/change"
	"cookieclash/internal/har"
	"cookieclash/rfc6265"
)

// Browser is what the model needs from the browser, for the inspected tab's cookie store.
type Browser interface {
	change.Browser
	// Poll returns what has happened since it was last called.
	Poll() (News, error)
	// HasAccess reports whether the extension may see every cookie of a site.
	HasAccess(site string) (bool, error)
	// ReadSettings returns the stored settings as JSON, or "" if there are none.
	ReadSettings() (string, error)
	// WriteSettings stores JSON on disk under a key, so it must never be given a cookie's value.
	WriteSettings(key, json string) error
	Copy(text string) error
}

// News is a batch of browser events.
type News struct {
	// Page is the inspected tab's address.
	Page string
	// Store identifies the tab's cookie store.
	Store string
	Rules rfc6265.Rules
	// ChangedDomains are the domains of the cookies that changed.
	ChangedDomains []string
	// Everything asks for a fresh read of all that is in view.
	Everything     bool
	StorageChanged bool
	// Called lists addresses that the present page has requested.
	Called []string
	// Traffic holds the requests that have finished.
	Traffic []har.Entry
	// MoreTraffic is set when further requests wait for the next Poll.
	MoreTraffic bool
	// HeardRequest is set once DevTools has reported any request.
	HeardRequest bool
	// OutsideDevTools is set in a tab of the extension's own, where there is no traffic.
	OutsideDevTools bool
}
