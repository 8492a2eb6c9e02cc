package stories

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/replay"
)

const knownMiss = "the table of grades has this as a miss"

var expected = sync.OnceValues(func() (replay.Expected, error) { return replay.ReadExpected("../proving/grades.txt") })

// isMiss spares a story's answer its judgement. The replay holds it to its grade instead.
func isMiss(t *testing.T, set, id, through string) bool {
	table, err := expected()
	require.NoError(t, err)
	return !*all && table.IsMiss(set+"/"+id, through)
}
