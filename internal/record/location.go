package record

import (
	"strings"

	"cookieclash/rfc6265"
)

// Resolve gives the address that a Location header leads to. Its Host is empty if there is none.
func Resolve(from rfc6265.URL, location string) rfc6265.URL {
	switch cut := strings.IndexAny(location, "/?#"); {
	case location == "":
		return rfc6265.URL{}
	case strings.HasPrefix(location, "//"):
		location = from.Scheme + ":" + location
	case cut > 0 && location[cut-1] == ':':
	case location[0] == '?' || location[0] == '#':
		return from
	case location[0] == '/':
		from.Path = location
		location = from.String()
	default:
		from.Path = from.Path[:strings.LastIndexByte(from.Path, '/')+1] + location
		location = from.String()
	}
	// The copy lets go of the query, which may be long.
	location, _, _ = strings.Cut(location, "?")
	to, _ := rfc6265.ParseURL(strings.Clone(location))
	return to
}
