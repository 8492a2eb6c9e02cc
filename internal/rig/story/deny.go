package story

import "strings"

// denies says whether a Cookie header falls short of what the answer asks.
func (a Answer) denies(header string) bool {
	if a.Max > 0 && len(header) > a.Max {
		return true
	}
	cookies := parse(header, a.Read)
	if _, arrived := cookies[a.Poison]; arrived && a.Poison != "" {
		return true
	}
	if len(a.Need) < 2 {
		return false
	}
	value, arrived := cookies[a.Need[0]]
	return !arrived || value != a.Need[1]
}

// parse stands in for net/http's parser, which drops the odd values that stories are about.
func parse(header, read string) map[string]string {
	cookies := map[string]string{}
	for pair := range strings.SplitSeq(header, ";") {
		name, value, _ := strings.Cut(strings.TrimSpace(pair), "=")
		if read == "brittle" && strings.Contains(strings.Trim(value, `"`), `"`) {
			break
		}
		if _, repeated := cookies[name]; !repeated || read == "last" {
			cookies[name] = value
		}
	}
	return cookies
}
