// Package proptest runs property tests with a fixed seed, so that a run is repeatable.
package proptest

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// Check tests a property. The -rapid.seed and -rapid.checks flags still override the defaults.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	defaults := map[string]string{"rapid.seed": "6265", "rapid.checks": "2000"}
	flag.Visit(func(given *flag.Flag) { delete(defaults, given.Name) })
	for name, value := range defaults {
		if err := flag.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}
