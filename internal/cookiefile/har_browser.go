package cookiefile

import (
	"strings"

	"cookieclash/rfc6265"
)

// recorders maps the names in a HAR's creator and browser fields to rule sets.
// WebInspector is Chromium's DevTools. Playwright gives the browser's name in lower case.
var recorders = map[string]rfc6265.Rules{
	"firefox": rfc6265.Firefox, "webinspector": rfc6265.Chromium,
	"chromium": rfc6265.Chromium, "chrome": rfc6265.Chromium, "msedge": rfc6265.Chromium,
}

// readRecorder adopts the rules of the browser that a creator or browser field names.
func (h *harReader) readRecorder() {
	if h.peek() != '{' {
		h.skip()
		return
	}
	for h.open(); h.next(); {
		if string(h.held) != "name" || h.peek() != '"' {
			h.skip()
		} else if rules, known := recorders[strings.ToLower(h.text(wordBytes))]; known && !h.options.KeepRules {
			h.options.Rules = rules
		}
	}
}
