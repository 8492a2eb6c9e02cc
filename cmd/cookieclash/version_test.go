package main

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestVersionIsTheManifests(t *testing.T) {
	content, err := os.ReadFile("../../manifest.json")
	require.NoError(t, err)
	var manifest struct{ Version string }
	require.NoError(t, json.Unmarshal(content, &manifest))

	got := runOn(t, "", "--version")
	assert.Equal(t, "cookieclash "+manifest.Version+"\n", got.stdout)
	assert.Equal(t, exitClean, got.code)
}
