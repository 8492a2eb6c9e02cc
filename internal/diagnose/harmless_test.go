package diagnose

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/cookietest"
)

func TestHarmlessNames(t *testing.T) {
	for want, names := range map[bool]string{
		true: "_ga _ga_AB12 _gid _fbp _hjSessionUser_1 ajs_user_id OptanonConsent cookie-consent NEXT_LOCALE django_language theme tz",
		false: `access refresh sessionid PHPSESSID connect.sid remember_token wordpress_logged_in_1 theme_session lang_token cart language2
			csrftoken XSRF-TOKEN _csrf .AspNetCore.Antiforgery.x _gateway_session _gatekeeper consent_csrf oauth2_consent_csrf ory_hydra_consent_session`,
	} {
		for name := range strings.FieldsSeq(names) {
			assert.Equal(t, want, scene(name+"=1 api.example.com", name+"=2 .example.com").Conflicts()[0].Harmless != "", name)
		}
	}
}

func TestHarmlessValues(t *testing.T) {
	together, apart := newTab(), newTab()
	together.visit("api.example.com/", "id=1", "id=1; Domain=example.com")
	apart.visit("api.example.com/", "id=1")
	apart.visit("api.example.com/", "id=1; Domain=example.com")
	for name, c := range map[string]struct {
		scene    *Scene
		harmless bool
	}{
		"one response":           {together.scene(), true},
		"two responses":          {apart.scene(), false},
		"one value, two paths":   {scene("id=1 api.example.com/x", "id=1 api.example.com"), true},
		"two values, two paths":  {scene("id=1 api.example.com/x", "id=2 api.example.com"), false},
		"one value, two domains": {scene("id=1 api.example.com", "id=1 .example.com"), false},
		"a token in a bystander": {scene("prefs="+cookietest.JWT(`{"sub":"7"}`)+" api.example.com", "prefs=2 .example.com"), false},
	} {
		finding := c.scene.Findings()[0]
		assert.Equal(t, c.harmless, finding.IsNote, name)
		assert.False(t, c.harmless && len(finding.Stale) > 0, name)
	}
}

func TestConflictsAreRankedByHarm(t *testing.T) {
	var held []string
	for _, name := range []string{"_ga", "basket", "csrftoken", "session"} {
		held = append(held, name+"=1 app.example.com", name+"=2 .app.example.com")
	}
	b := newTab(append(held, "zone=1 api.example.com", "zone=2 .api.example.com")...)
	b.deny("api.example.com/me")
	var names []string
	for _, f := range b.sceneWithLog().Findings() {
		if f.Kind == Duplicate {
			names = append(names, f.Name)
		}
	}
	assert.Equal(t, []string{"zone", "csrftoken", "session", "basket", "_ga"}, names)
}
