package cookiefile

import (
	"cookieclash/internal/webext"
	"cookieclash/rfc6265"
)

// EditorJSON is the browser's own list of cookies, as extensions export it. It loses nothing.
const EditorJSON Format = "Cookie-Editor JSON"

func writeEditorJSON(cookies []rfc6265.Cookie, _ Options, _ *remarks) (string, error) {
	entries := make([]webext.Cookie, len(cookies))
	for i, cookie := range cookies {
		if entries[i] = webext.From(cookie); !entries[i].Session {
			entries[i].ExpirationDate = expirySeconds(cookie.Expires)
		}
	}
	return encodeJSON(entries)
}
