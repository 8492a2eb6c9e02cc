package webext

import (
	"strings"

	"cookieclash/rfc6265"
)

// Store selects the cookies that one tab can be sent.
type Store struct {
	// ID is the browser's name for a profile, private session or container.
	ID string `json:"id"`
	// FirstPartyDomain is set under Firefox's first-party isolation, which
	// gives each site in the address bar a whole jar of its own.
	FirstPartyDomain string `json:"firstPartyDomain"`
}

// StoreOf gives the store of a tab that shows an address.
func StoreOf(id string, isolated bool, address string) Store {
	store := Store{ID: id}
	if page, err := rfc6265.ParseURL(address); isolated && err == nil {
		store.FirstPartyDomain = rfc6265.Site(page.Host)
	}
	return store
}

// Name is the key of the store's undo steps and protected cookies. Users have it in their settings.
func (s Store) Name() string {
	if s.FirstPartyDomain == "" {
		return s.ID
	}
	return s.ID + "^" + s.FirstPartyDomain
}

// StoreNamed is the reverse of Name.
func StoreNamed(name string) Store {
	id, firstParty, _ := strings.Cut(name, "^")
	return Store{ID: id, FirstPartyDomain: firstParty}
}
