package har

import (
	"cmp"
	"strings"

	"cookieclash/internal/known"
)

// statedDestination is what the browser said that a request was for. A proxy's HAR may not have it.
func (e *Entry) statedDestination() string {
	return cmp.Or(e.RequestHeaders.First("sec-fetch-dest"), e.ResourceType)
}

// likelyDestination goes by the other headers, and then by the answer. It is empty where neither tells.
func (e *Entry) likelyDestination(content known.Content) string {
	header := e.RequestHeaders.First
	mode, accept := header("sec-fetch-mode"), header("accept")
	// Android's WebView sends X-Requested-With on navigations too, but also their mode.
	byScript := mode != "navigate" && cmp.Or(mode, header("x-requested-with")) != ""
	switch {
	case !byScript && (mode == "navigate" || strings.HasPrefix(accept, acceptsPage)):
		return "document"
	case content == known.AssetContent:
		return "object"
	case content == known.DataContent || byScript:
		return "empty"
	case content == known.PageContent && accept == "":
		return "document"
	default:
		return ""
	}
}
