package cookiefile

import (
	"cookieclash/internal/webext"
	"cookieclash/rfc6265"
)

func writeEditorJSON(cookies []rfc6265.Cookie) (string, error) {
	entries := make([]webext.Cookie, len(cookies))
	for i, cookie := range cookies {
		if entries[i] = webext.From(cookie); !entries[i].Session {
			entries[i].ExpirationDate = expirySeconds(cookie.Expires)
		}
	}
	return encodeJSON(entries)
}
