package finding_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/paneltest"
)

func TestFixCoversTheLoginCookiesTogether(t *testing.T) {
	s := paneltest.Open(t, "access=a api.example.com", "refresh=b api.example.com", "theme=c api.example.com",
		"access=d .example.com", "refresh=e .example.com", "theme=f .example.com")
	s.Use("fix", 0, "true")
	s.Use("copy", 0, "")
	assert.Contains(t, s.Browser.Clipboard, "Set-Cookie: access=; Domain=example.com; Path=/; Max-Age=0\n")
	assert.Contains(t, s.Browser.Clipboard, "Set-Cookie: refresh=;")
	assert.NotContains(t, s.Browser.Clipboard, "theme", "a login does not set it again")
}

func TestFixShowsTheCodeThatIsPicked(t *testing.T) {
	s := paneltest.Open(t, "<b>$id=b .example.com")
	s.LogIn("https://api.example.com/login", "<b>$id=a")
	s.Post("https://api.example.com/orders", 401)
	s.Use("fix", 0, "true")
	assert.Empty(t, s.All("data-fix", "code"))

	s.Use("snippet", 0, "php")
	s.Use("copy", 0, "")
	assert.Contains(t, s.Browser.Clipboard, `"<b>\$id=; Path=/; Max-Age=0"`)
	assert.Contains(t, s.Text(), `"<b>\$id=;`)
	assert.Empty(t, s.All("data-fix", "trap"))

	s.Use("snippet", 0, "nginx")
	assert.Empty(t, s.All("data-fix", "code"))
	assert.Contains(t, s.Text(), "nginx reads as a variable")
}

func TestFixFollowsTheSitesServer(t *testing.T) {
	s := paneltest.Open(t, "access=a api.example.com", "access=b .example.com")
	s.Use("fix", 0, "true")
	s.Use("snippet", 0, "php")
	s.Use("server", 0, "django")
	s.Refresh()
	assert.Contains(t, s.Text(), "response.items = ")

	s.Use("server", 0, "tornado")
	s.Refresh()
	assert.Contains(t, s.Text(), "In Tornado a response keeps one cookie per name")
	assert.Len(t, s.All("data-fix", "lines"), 1)
	assert.Empty(t, s.All("data-fix", "code"))
}

func TestFixIsForTheGuessedServerAndSaysSo(t *testing.T) {
	s := paneltest.Open(t, "access=a api.example.com", "access=b .example.com", "PHPSESSID=1 app.example.com")
	s.Use("fix", 0, "true")
	s.See("Guess: PHP? Rails/Rack", "function delete_old_cookies")
	assert.Empty(t, s.All("data-fix", "trap"))
	assert.Empty(t, s.All("data-fix", "lines"), "the code holds them")
	s.Use("fix-lines", 0, "true")
	s.See("Set-Cookie: access=; Domain=example.com")

	s.Use("server", 0, "php")
	assert.NotContains(t, s.Text(), "Guess:")
}
