package main

import (
	"crypto/sha256"
	"time"
)

const controlTask = 20 * time.Millisecond

// startControl repeats a fixed task twice a second, and gives the longest that it
// took. On a busy machine, that shows how far waiting for a core stretches any task.
func startControl() (stop func() time.Duration) {
	block, count := make([]byte, 1<<14), 0
	for start := time.Now(); time.Since(start) < controlTask; count++ {
		sha256.Sum256(block)
	}
	result := make(chan time.Duration)
	go func() {
		var longest time.Duration
		for {
			select {
			case result <- longest:
				return
			case <-time.After(time.Second / 2):
				start := time.Now()
				for range count {
					sha256.Sum256(block)
				}
				longest = max(longest, time.Since(start))
			}
		}
	}()
	return func() time.Duration { return <-result }
}
