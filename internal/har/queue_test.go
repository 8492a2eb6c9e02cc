package har

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/record"
	"cookieclash/internal/rig/hartest"
)

func TestFullQueueReleasesTheOldestAndCountsLatecomers(t *testing.T) {
	var released []int
	queue := newTimeQueue(4<<10, func(x *record.Entry) { released = append(released, x.Status) })
	add := func(second int) {
		queue.add(&record.Entry{Started: hartest.Start.Add(time.Duration(second) * time.Second), Status: second, Header: fmt.Sprint("n=", second%3)})
	}
	for n := range 200 {
		add(n ^ 1)
	}
	require.NotEmpty(t, released)
	assert.True(t, slices.IsSorted(released))
	assert.Zero(t, queue.late)
	add(-1)
	queue.flush()
	assert.Len(t, released, 201)
	assert.Equal(t, 1, queue.late)
	assert.Zero(t, queue.bytes+len(queue.routes)+len(queue.sendings))
}
