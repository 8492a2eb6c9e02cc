package mask

import (
	"regexp"
	"strings"
)

var leadingColons = regexp.MustCompile(`(?m)^([\s\pZ]*):(:)`)

// Inert keeps GitHub's runner from finding a workflow command in some lines: "::" at the start of one, or "##[" anywhere.
// JSON means the same afterwards.
func Inert(lines string) string {
	if strings.Contains(lines, "::") {
		lines = leadingColons.ReplaceAllString(lines, `$1\u003a$2`)
	}
	return strings.ReplaceAll(lines, "##[", `##\u005b`)
}
