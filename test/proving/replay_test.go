package main

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheGradesAreThoseOfTheTable(t *testing.T) {
	suite, err := loadSuite(".")
	require.NoError(t, err)
	var printed strings.Builder
	err = suite.Run(&printed)
	require.NoError(t, err, printed.String())
}

func TestEveryAppIsRecordedInEveryCase(t *testing.T) {
	suite, err := loadSuite(".")
	require.NoError(t, err)
	var recorded []string
	for _, r := range suite.Recordings {
		var cases []string
		for _, c := range r.Cases {
			cases = append(cases, c.Name)
		}
		assert.ElementsMatch(t, caseNames(), cases, r.Name)
		recorded = append(recorded, r.Name)
	}
	assert.ElementsMatch(t, appNames(), recorded)
}

func TestNoRecordingNamesAMachinesPath(t *testing.T) {
	suite, err := loadSuite(".")
	require.NoError(t, err)
	for _, r := range suite.Recordings {
		text, err := json.Marshal([]any{r, r.Cases[0].Bodies})
		require.NoError(t, err)
		// A failure must not print a sealed app's traffic.
		named := slices.DeleteFunc([]string{"/tmp/app", ".cache/cookie-clash"}, func(path string) bool { return !strings.Contains(string(text), path) })
		assert.Empty(t, named, r.Name)
	}
}
