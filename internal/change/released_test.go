package change

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/rfc6265"
)

func TestAVersion1StepIsReadWhole(t *testing.T) {
	// In the form that commit 05e6c21 stored.
	const stored = `{"version":1,"label":"edit id on .example.com","site":"example.com","isMove":true,"at":1767225600123,"edits":[` +
		`[{"domain":".example.com","expirationDate":4000000000.5,"hostOnly":false,"httpOnly":true,"name":"id",` +
		`"partitionKey":{"topLevelSite":"https://other.test","hasCrossSiteAncestor":true},"path":"/x","sameSite":"no_restriction","secure":true,"session":false,"value":"old"},null],` +
		`[null,{"domain":"api.example.com","hostOnly":true,"httpOnly":false,"name":"id","path":"/","sameSite":"lax","secure":false,"session":true,"value":"new"}]]}`
	browser, editor := setUp()
	require.NoError(t, browser.WriteSession("k3x", stored))
	require.NoError(t, editor.LoadSteps())
	assert.Equal(t, []Step{{
		ID: "k3x", Label: "edit id on .example.com", Site: "example.com", IsMove: true, At: time.UnixMilli(1767225600123), text: stored,
		Edits: []Edit{
			{Before: &rfc6265.Cookie{
				Key:   rfc6265.Key{Name: "id", Domain: "example.com", Path: "/x", Partition: rfc6265.Partition{TopLevelSite: "https://other.test", CrossSiteAncestor: true}},
				Value: "old", Secure: true, HTTPOnly: true, SameSite: rfc6265.SameSiteNone, Expires: time.UnixMilli(4000000000500).UTC(),
			}},
			{After: &rfc6265.Cookie{Key: rfc6265.Key{Name: "id", Domain: "api.example.com", HostOnly: true, Path: "/"}, Value: "new", SameSite: rfc6265.SameSiteLax}},
		},
	}}, editor.Steps())
}
