package har

import "strings"

// IsWebKit reports whether a HAR's creator or browser is Safari, or Playwright's WebKit.
func IsWebKit(recorder string) bool {
	recorder = strings.ToLower(recorder)
	return strings.HasPrefix(recorder, "webkit") || recorder == "safari"
}

// SplitJoined undoes WebKit's way of listing all Set-Cookie lines as one, with a comma and a space
// between them. The comma of a date is followed by no name.
func SplitJoined(joined []string) (lines []string) {
	for _, text := range joined {
		start := 0
		for at := 0; at < len(text) && len(lines) < MostHeaders; at++ {
			if rest, isJoint := strings.CutPrefix(text[at:], ", "); isJoint {
				if end := strings.IndexAny(rest, `=;, "{}`); end > 0 && rest[end] == '=' {
					lines, start = append(lines, text[start:at]), at+len(", ")
				}
			}
		}
		lines = append(lines, text[start:])
	}
	return lines
}
