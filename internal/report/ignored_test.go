package report

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/login"
	"cookieclash/internal/record"
	"cookieclash/internal/rig/cookietest"
)

func TestAHeadlineClearsNothingThatIsOnlyIgnored(t *testing.T) {
	site := &Site{Name: "example.com"}
	page := Page{Sites: []*Site{site}, Requests: 1, Ignored: 2}
	assert.Equal(t, "No other cookie problems on this page. 2 findings are ignored.", page.Account().Headline)
	assert.Equal(t, Note, page.Account().Tone)

	refusal := &login.Refusal{Manner: login.Denied, Entry: &record.Entry{ID: 1, Status: 401}}
	refusal.Method, refusal.URL, refusal.HeaderKnown = "GET", cookietest.URL("https://example.com/me"), true
	site.Failed, page.Outcome.Refusals = FailedOf(refusal), []*login.Refusal{refusal}
	assert.Contains(t, site.Failed.Credentials, "logged out")
	assert.Equal(t, "GET example.com/me got 401. 2 findings are ignored.", page.Account().Headline)
	assert.NotContains(t, page.Account().Detail, "logged out")
}
