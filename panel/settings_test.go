package panel

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/rfc6265"
)

func TestVersion1SettingsAreReadAndWritten(t *testing.T) {
	const document = `{"version":1,"servers":{"example.com":"django","other.test":"from-the-future"},"hideValues":true,"protected":[` +
		`{"store":"0","name":"id","domain":"example.com","hostOnly":false,"path":"/","topLevelSite":"","crossSiteAncestor":false},` +
		`{"store":"1","name":"p","domain":"a.test","hostOnly":true,"path":"/x","topLevelSite":"https://b.test","crossSiteAncestor":true}]}`
	s := open(t)
	s.browser.local["settings"] = document
	s.refresh()
	assert.Equal(t, settings{
		servers: map[string]string{"example.com": "django", "other.test": "from-the-future"}, hideValues: true,
		protected: map[string]map[rfc6265.Key]bool{
			"0": {{Name: "id", Domain: "example.com", Path: "/"}: true},
			"1": {{Name: "p", Domain: "a.test", HostOnly: true, Path: "/x", Partition: rfc6265.Partition{TopLevelSite: "https://b.test", CrossSiteAncestor: true}}: true},
		},
	}, s.panel.settings)
	s.use("server", 0, "go")
	assert.NotEqual(t, document, s.browser.local["settings"])
	s.use("server", 0, "django")
	assert.JSONEq(t, document, s.browser.local["settings"])
}

func TestAChangeKeepsWhatAnotherWindowStored(t *testing.T) {
	s := open(t)
	s.browser.local["settings"] = `{"version":1,"servers":{"other.test":"php"}}`
	s.use("server", 0, "go")
	assert.Equal(t, map[string]string{"example.com": "go", "other.test": "php"}, parseSettings(s.browser.local["settings"]).servers)
}

func TestUnusableSettingsAreKeptUntilReset(t *testing.T) {
	for _, c := range []struct{ stored, cause, backup string }{
		{`{"servers":[],"version":2}`, "a newer Cookie Clash (format 2;", `{"servers":[],"version":2}`},
		{`{"version":1,"servers":7}`, `"servers" has the wrong type`, `{"version":1,"servers":7}`},
		{`null`, "they have no version", `null`},
		{`{oops`, "not a JSON object", `"{oops"`},
	} {
		s := open(t, clash...)
		s.browser.local["settings"] = c.stored
		s.refresh()
		s.see(c.cause, "Purge 1 stale cookie")
		s.use("server", 0, "go")
		s.see("The setting was not saved")
		assert.Equal(t, c.stored, s.browser.local["settings"])

		s.click("reset-settings")
		assert.Equal(t, c.backup, s.browser.local["settings-backup"])
		assert.Empty(t, s.all("data-action", "reset-settings"))
		s.use("server", 0, "go")
		s.see("Go reads this")
	}
}

// lossyStorage drops writes to one key, with or without an error.
type lossyStorage struct {
	Browser
	key string
	err error
}

func (b lossyStorage) WriteSettings(key, json string) error {
	if key == b.key {
		return b.err
	}
	return b.Browser.WriteSettings(key, json)
}

func TestAFailedWriteIsReportedAndDecidesNothing(t *testing.T) {
	for cause, err := range map[string]error{"disk full": errors.New("disk full"), "the browser holds something other": nil} {
		s := open(t, clash...)
		s.panel.browser = lossyStorage{s.browser, "settings", err}
		s.use("server", 0, "go")
		s.see("The setting was not saved: "+cause, "read by Django")
	}
}

func TestNothingIsResetWithoutABackup(t *testing.T) {
	s := open(t)
	s.browser.local["settings"] = "[]"
	s.panel.browser = lossyStorage{s.browser, "settings-backup", errors.New("disk full")}
	s.refresh()
	s.click("reset-settings")
	s.see("no copy could be saved: disk full")
	require.Equal(t, "[]", s.browser.local["settings"])
}
