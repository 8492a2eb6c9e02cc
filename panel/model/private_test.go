package model_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/rig/paneltest"
	"cookieclash/panel/model"
)

func TestAPrivateWindowNamesNoSiteOnDisk(t *testing.T) {
	const stored = `{"version":2,"servers":{"example.com":"go","kept.test":"php"},"ignored":{"example.com":["wide-scope"]}}`
	cookies := cookietest.Cookies("sid=1 secret.test")
	for _, store := range []string{"1", "firefox-private"} {
		s := paneltest.Open(t)
		s.Browser.Local["settings"], s.Browser.News.Store = stored, store
		openOn(s, "https://secret.test/")
		m := s.Model
		m.ChooseServer("secret.test", "django")
		m.ChooseServer("example.com", "")
		m.Ignore("secret.test", "duplicate:sid")
		m.StopIgnoring(model.Ignoring{Site: "example.com", Term: "wide-scope"})
		m.Protect(cookies, true)
		m.Forget("other.test")
		assert.Equal(t, map[string]string{"settings": stored}, s.Browser.Local)

		m.SetHideValues(true)
		assert.NotContains(t, s.Browser.Local["settings"], "secret.test")
		assert.Equal(t, []string{"django", "", "php"}, []string{m.ServerID("secret.test"), m.ServerID("example.com"), m.ServerID("kept.test")})
		assert.Equal(t, []model.Ignoring{{Site: "secret.test", Term: "duplicate:sid"}}, m.Ignorings())
		assert.Equal(t, []string{"secret.test"}, m.WatchedSites())
		require.Error(t, m.CheckUnprotected(cookies))
		m.Protect(cookies, false)
		require.NoError(t, m.CheckUnprotected(cookies))

		s.Browser.News.Store = "0"
		s.Refresh()
		assert.Equal(t, []string{"", "go"}, []string{m.ServerID("secret.test"), m.ServerID("example.com")})
		assert.Equal(t, []model.Ignoring{{Site: "example.com", Term: "wide-scope"}}, m.Ignorings())
	}
}

func TestAPrivateCookieThatIsProtectedOnDiskCanBeUnprotectedForGood(t *testing.T) {
	s := paneltest.Open(t)
	s.Browser.Local["settings"] = `{"version":1,"protected":[{"store":"1","name":"sid","domain":"secret.test","hostOnly":true,"path":"/"}]}`
	s.Browser.News.Store = "1"
	openOn(s, "https://secret.test/")
	cookies := cookietest.Cookies("sid=1 secret.test")
	assert.True(t, s.Model.IsProtected(cookies[0].Key))
	s.Model.Protect(cookies, false)
	assert.False(t, s.Model.IsProtected(cookies[0].Key))
	assert.NotContains(t, s.Browser.Local["settings"], "secret.test")
}
