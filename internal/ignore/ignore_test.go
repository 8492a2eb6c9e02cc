package ignore

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/diagnose"
	"cookieclash/rfc6265"
)

func TestACookieStaysInThePurgeWhileAnyFindingCallsItStale(t *testing.T) {
	stale := []rfc6265.Cookie{{Key: rfc6265.Key{Name: "id"}}}
	summary := diagnose.Summary{Purge: stale, Findings: []diagnose.Finding{
		{Kind: diagnose.Duplicate, Name: "id", Stale: stale}, {Kind: diagnose.MissedDeletion, Name: "id", Stale: stale},
	}}
	left, count := Apply(summary, []Term{"duplicate"})
	assert.Equal(t, 1, count)
	assert.Equal(t, stale, left.Purge)
	left, _ = Apply(summary, []Term{"duplicate", "missed-deletion:id"})
	assert.Empty(t, left.Purge)
}

func TestTheTermForANamelessCookieCoversNoOther(t *testing.T) {
	nameless := &diagnose.Finding{Kind: diagnose.Duplicate}
	assert.True(t, TermFor(nameless).Matches(nameless))
	assert.False(t, TermFor(nameless).Matches(&diagnose.Finding{Kind: diagnose.Duplicate, Name: "id"}))
}
