package differential

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/rfc6265"
)

func TestSeedDecidesTheRound(t *testing.T) {
	first, again := Generate(1), Generate(1)
	assert.Equal(t, first, again)
	assert.NotEqual(t, first, Generate(2))
}

func TestRoundsReachEveryDecisionAndNoEviction(t *testing.T) {
	for _, rules := range []rfc6265.Rules{rfc6265.Chromium, rfc6265.Firefox} {
		effects, reasons := map[rfc6265.Effect]bool{}, map[rfc6265.Reason]bool{}
		for seed := range uint64(100) {
			jar, now := rfc6265.NewJar(rules), time.Now()
			for _, step := range Generate(seed) {
				response := step.response()
				held := jar.Cookies(response.URL.Host, now)
				require.Less(t, len(held), 150, "seed %d", seed)
				for _, cookie := range held {
					for _, reason := range rules.Withholds(cookie, response.Request, now) {
						reasons[reason] = true
					}
				}
				for _, line := range step.SetCookie {
					outcome := jar.Store(line, response, now)
					effects[outcome.Effect] = true
					for _, reason := range outcome.Reasons {
						reasons[reason] = true
					}
				}
			}
		}
		assert.Len(t, effects, 5, rules)
		for _, reason := range []rfc6265.Reason{
			rfc6265.Malformed, rfc6265.ControlCharacter, rfc6265.TooLarge, rfc6265.ForeignDomain, rfc6265.PublicSuffix,
			rfc6265.SameSiteNoneInsecure, rfc6265.PartitionedWithoutSecure, rfc6265.SecurePrefix, rfc6265.HostPrefix, rfc6265.HTTPPrefix,
			rfc6265.OverlaysSecure, rfc6265.OtherHost, rfc6265.OtherPath, rfc6265.OtherPartition, rfc6265.InsecureConnection, rfc6265.CrossSite,
		} {
			assert.True(t, reasons[reason], "%s never gave %s", rules, reason)
		}
	}
}
