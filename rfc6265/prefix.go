package rfc6265

import "strings"

// checkPrefix enforces what a name such as __Host-id promises to its server.
func checkPrefix(cookie *Cookie, parsed *setCookie, refused *reasons) {
	// The server would read a nameless cookie's value as a name.
	name, nameless := cookie.Name, cookie.Name == ""
	if nameless {
		name = cookie.Value
	}
	if !strings.HasPrefix(name, "__") {
		return
	}
	secure := cookie.Secure && !nameless
	if hasPrefixFold(name, "__Secure-") {
		refused.addIf(!secure, SecurePrefix)
	}
	if hasPrefixFold(name, "__Host-") {
		refused.addIf(!secure || parsed.domain != "" || parsed.path != "/", HostPrefix)
	}
	if hasPrefixFold(name, "__Http-") || hasPrefixFold(name, "__Host-Http-") {
		refused.addIf(!secure || !cookie.HTTPOnly, HTTPPrefix)
	}
}
