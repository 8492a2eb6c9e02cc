package mask

import (
	"slices"
	"strings"

	"cookieclash/internal/known"
)

// address takes a path, or an address from the colon after its scheme.
func (m Masker) address(text string) string {
	start, end := "", ""
	if rest, hasHost := strings.CutPrefix(text, "://"); hasHost {
		start = "://"
		authority, _, _ := strings.Cut(rest, "/")
		if at := strings.LastIndexByte(authority, '@'); at >= 0 {
			start, rest = start+gap+"@", rest[at+1:]
		}
		text = rest
	}
	if at := strings.IndexAny(text, "?#"); at >= 0 && at+1 < len(text) {
		text, end = text[:at], text[at:at+1]+gap
	}
	segments, afterLead := strings.Split(text, "/"), false
	// The first is the host, or empty.
	for i, segment := range segments[1:] {
		// Java puts its session in a parameter: /login;jsessionid=1A2B.
		name, _, hasParameters := strings.Cut(segment, ";")
		if segments[i+1] = name; !m.shows(name, afterLead) {
			segments[i+1] = gap
		}
		if hasParameters {
			segments[i+1] += ";" + gap
		}
		// The middle of a shortened path may have held such a word.
		afterLead = afterLead || known.LeadsToSecret(name) || strings.Contains(name, "…")
	}
	return start + strings.Join(segments, "/") + end
}

func (m Masker) shows(segment string, afterLead bool) bool {
	const shortestCode = 5
	if IsRoute(segment) {
		return true
	}
	for _, run := range Runs(segment) {
		isCode := slices.ContainsFunc(slices.Collect(Parts(run)), func(part string) bool { return isDigit(part[0]) && len(part) >= shortestCode })
		if isCode || m.isValue(run) {
			return false
		}
	}
	return !afterLead && !m.isValue(segment) && IsPlain(segment)
}
