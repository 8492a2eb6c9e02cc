package diagnose

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/rfc6265"
)

func TestRefusals(t *testing.T) {
	for shorthand, want := range map[string][]rfc6265.Reason{
		"a=1 .example.com/x":    nil,
		"=1 example.com":        nil,
		"a=1;b example.com":     {rfc6265.Malformed},
		"a=1\t example.com":     {rfc6265.Malformed},
		"a=1 example.com/x;y":   {rfc6265.Malformed},
		"a=\x01 example.com":    {rfc6265.ControlCharacter},
		"a=1 .com":              {rfc6265.PublicSuffix},
		"__Host-a=1 example.io": {rfc6265.HostPrefix},
	} {
		assert.Equal(t, want, Refusals(rfc6265.Chromium, cookietest.Cookie(shorthand), cookietest.Now), shorthand)
	}
}

func TestOnlyFirefoxHoldsAPartitionedCookieWithoutSecure(t *testing.T) {
	cookie := cookietest.Cookie("id=1 example.com")
	cookie.Partition = rfc6265.Partition{TopLevelSite: "http://top.test", CrossSiteAncestor: true}
	assert.Empty(t, Refusals(rfc6265.Firefox, cookie, cookietest.Now))
	assert.Equal(t, []rfc6265.Reason{rfc6265.PartitionedWithoutSecure}, Refusals(rfc6265.Chromium, cookie, cookietest.Now))
}
