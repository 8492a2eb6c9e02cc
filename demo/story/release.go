package story

import (
	"net/http"
)

// Release is a version of the login code. A login's address chooses it.
type Release string

// The releases, in the order that the team ships them.
const (
	// Original gives dev's cookies to all of example.com.
	Original Release = ""
	// Narrowed uses the API's own host as Domain and deletes the old cookies
	// the obvious way, which a response with one cookie per name loses.
	Narrowed Release = "narrowed"
	// Fixed sends the deletions as raw headers, as the panel advises.
	Fixed Release = "fixed"
)

// send writes a login's cookie.
func (r Release) send(w http.ResponseWriter, host string, fresh http.Cookie) {
	// As in Django, the response's cookies are a map by name.
	byName := map[string]http.Cookie{}
	deletion := func(domain string) http.Cookie {
		return http.Cookie{Name: fresh.Name, Domain: domain, Path: "/", MaxAge: -1}
	}
	switch r {
	case Narrowed:
		byName[fresh.Name] = deletion(site)
	case Fixed:
		for _, domain := range []string{site, host, ""} {
			old := deletion(domain)
			http.SetCookie(w, &old)
		}
	}
	if r == Narrowed || r == Fixed {
		fresh.Domain = host
	}
	byName[fresh.Name] = fresh
	for _, cookie := range byName {
		http.SetCookie(w, &cookie)
	}
}
