package webext

import (
	"cookieclash/rfc6265"
)

// Origin is the scheme and port through which a cookie is written. It matters only where
// Chromium binds cookies to them. The zero value is https on its default port.
type Origin struct {
	Plain bool   `json:"plain,omitempty"`
	Port  string `json:"port,omitempty"`
}

// OriginOf gives an address's scheme and port.
func OriginOf(u rfc6265.URL) Origin { return Origin{Plain: u.Scheme == "http", Port: u.Port} }

func (o Origin) address(host, path string) string {
	u := rfc6265.URL{Scheme: "https", Host: host, Port: o.Port, Path: path}
	if o.Plain {
		u.Scheme = "http"
	}
	return u.String()
}

// Reader is an address of this origin for which the browser lists a cookie that is bound to
// it. It is only ever given to cookies.getAll, and never requested.
func (o Origin) Reader(key rfc6265.Key) string {
	if key.HostOnly {
		return o.address(key.Domain, key.Path)
	}
	// At the domain itself, a host-only namesake would hide the cookie.
	return o.address("cookie-clash."+key.Domain, key.Path)
}

// Write is a cookie, and the origin to write it through.
type Write struct {
	rfc6265.Cookie
	Origin Origin
}
