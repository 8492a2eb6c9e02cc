package panel

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFixCoversTheLoginCookiesTogether(t *testing.T) {
	s := open(t, "access=a api.example.com", "refresh=b api.example.com", "theme=c api.example.com",
		"access=d .example.com", "refresh=e .example.com", "theme=f .example.com")
	s.use("fix", 0, "true")
	s.use("copy", 0, "")
	assert.Contains(t, s.browser.clipboard, "Set-Cookie: access=; Domain=example.com; Path=/; Max-Age=0\n")
	assert.Contains(t, s.browser.clipboard, "Set-Cookie: refresh=;")
	assert.NotContains(t, s.browser.clipboard, "theme", "a login does not set it again")
}

func TestFixShowsTheCodeThatIsPicked(t *testing.T) {
	s := open(t, "<b>$id=a api.example.com", "<b>$id=b .example.com")
	s.use("fix", 0, "true")
	assert.Empty(t, s.all("data-fix", "code"))

	s.use("snippet", 0, "php")
	s.use("copy", 1, "")
	assert.Contains(t, s.browser.clipboard, `"<b>\$id=; Path=/; Max-Age=0"`)
	assert.Contains(t, s.text(), `"<b>\$id=;`)
	assert.Empty(t, s.all("data-fix", "trap"))

	s.use("snippet", 0, "nginx")
	assert.Empty(t, s.all("data-fix", "code"))
	assert.Contains(t, s.text(), "nginx reads as a variable")
}

func TestFixFollowsTheSitesServer(t *testing.T) {
	s := open(t, "access=a api.example.com", "access=b .example.com")
	s.use("fix", 0, "true")
	s.use("snippet", 0, "php")
	s.use("server", 0, "django")
	s.refresh()
	assert.Contains(t, s.text(), "response.items = ")

	s.use("server", 0, "tornado")
	s.refresh()
	assert.Contains(t, s.text(), "In Tornado a response keeps one cookie per name")
	assert.Len(t, s.all("data-fix", "lines"), 1)
	assert.Empty(t, s.all("data-fix", "code"))
}
