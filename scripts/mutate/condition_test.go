package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEachConditionIsFoundOnceWithTheValueThatSwitchesItOff(t *testing.T) {
	found, err := conditionsOf("f.go", []byte(`package p
func f() {
	if a && b && c {}
	switch { case d || e: }
	switch n { case 1 + 2: }
}`))
	require.NoError(t, err)
	var listed []string
	for _, c := range found {
		listed = append(listed, c.String())
	}
	assert.ElementsMatch(t, []string{
		"f.go:3: false for a && b && c", "f.go:3: true for a", "f.go:3: true for b", "f.go:3: true for c",
		"f.go:4: false for d || e", "f.go:4: false for d", "f.go:4: false for e",
	}, listed)
}

func TestSwitchesNest(t *testing.T) {
	const source = "package p; func f() { if a && b {} }"
	found, err := conditionsOf("f", []byte(source))
	require.NoError(t, err)
	assert.Equal(t, `package p; func f() { if (mutantThatIsOff != "f:25-31" && (`+
		`(mutantThatIsOff == "f:25-26" || (a)) && (mutantThatIsOff == "f:30-31" || (b)))) {} }`, withSwitches(source, found))
}
