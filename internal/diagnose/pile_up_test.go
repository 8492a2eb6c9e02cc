package diagnose

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/rfc6265"
)

func TestAPileUpSparesWhatAConflictKeeps(t *testing.T) {
	cookies := []string{"nonce_0x=stale .example.com"}
	for i := range 12 {
		cookies = append(cookies, fmt.Sprintf("nonce_%dx=%s app.example.com", i, strings.Repeat("n", 700)))
	}
	s := scene(cookies...)
	findings := s.Findings()
	require.Contains(t, problemsIn(findings), string(PileUp))
	require.Len(t, ConflictsOf(findings), 1)

	plan, _ := PurgeOf(findings)
	var left []string
	for _, c := range s.Cookies {
		if !slices.ContainsFunc(plan, func(doomed rfc6265.Cookie) bool { return doomed.Key == c.Key }) {
			left = append(left, c.Name+" "+c.Domain)
		}
	}
	assert.ElementsMatch(t, []string{"nonce_0x app.example.com", "nonce_11x app.example.com"}, left, "the kept member and the newest")
}
