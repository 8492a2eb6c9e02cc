package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/hartest"
)

func TestJSONGivesTheReasonAndTheChange(t *testing.T) {
	login := hartest.Sets(0, "www.example.com/login", "session=qzLOCALzq; Path=/")
	denied := strings.Replace(hartest.Sends(1, "example.com/me", ""), `"status":200`, `"status":401`, 1)
	r := runOn(t, hartest.Log(login, denied), "check - --json")
	assert.Equal(t, exitProblem, r.code)
	assert.NotContains(t, r.stdout, "qzLOCALzq")

	var got struct{ Findings []map[string]any }
	require.NoError(t, json.Unmarshal([]byte(r.stdout), &got))
	require.Len(t, got.Findings, 1)
	assert.Subset(t, got.Findings[0], map[string]any{
		"kind": "withheld", "reason": "host", "change": "Set-Cookie: session=VALUE; Path=/; Domain=example.com",
	})
}
