package webext

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyAnIsolatedStoreIsNamedForItsFirstParty(t *testing.T) {
	assert.Equal(t, "0", StoreOf("0", false, "https://app.example.com/").Name())
	assert.Equal(t, "firefox-default^example.co.uk", StoreOf("firefox-default", true, "https://app.example.co.uk/").Name())
	assert.Equal(t, "firefox-default", StoreOf("firefox-default", true, "about:blank").Name())
}

func TestARefusalQuotesNoValue(t *testing.T) {
	assert.EqualError(t, Refusal(`Permission denied to set cookie {"name":"id","value":"secret"}`), "Permission denied to set cookie")
}
