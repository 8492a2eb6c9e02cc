package panel

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/rfc6265"
)

func openCookies(t *testing.T, cookies ...string) *screen {
	s := open(t, cookies...)
	s.click("show-cookies")
	return s
}

func (s *screen) rowNames() string {
	var names []string
	for _, button := range s.all("data-action", "open") {
		names = append(names, button.FirstChild.FirstChild.Data)
	}
	return strings.Join(names, " ")
}

func TestSortAndSearch(t *testing.T) {
	s := openCookies(t, "b=1000000000 example.com", "C=22 .example.com", "a=Needle api.example.com/x")
	assert.Equal(t, "a b C", s.rowNames(), "header order")
	const size = 5
	for _, want := range []string{"C a b", "b a C", "a b C"} {
		s.use("sort", size, "")
		assert.Equal(t, want, s.rowNames())
	}
	for search, want := range map[string]string{"needle": "a", "API /x": "a", "session": "a b C", "secure": "", " ": "a b C"} {
		s.use("search", 0, search)
		assert.Equal(t, want, s.rowNames(), search)
	}
}

func TestBulkDeleteSparesHiddenAndProtectedCookies(t *testing.T) {
	s := openCookies(t, "x1=1 example.com", "x2=1 example.com", "x3=1 example.com", "hidden=1 example.com", "x4=1 example.com")
	s.use("open", 1, "")
	s.click("protect")
	s.use("choose", 0, "true")
	s.use("choose", 3, "true shift")
	s.use("search", 0, "hidden")
	s.use("choose-all", 0, "false")
	s.use("search", 0, "")
	s.see("3 selected, 1 protected")
	s.use("search", 0, "x3")
	s.click("delete-chosen")
	s.assertJar("x1=1 example.com", "x2=1 example.com", "hidden=1 example.com", "x4=1 example.com")
	s.use("search", 0, "")
	s.use("choose-all", 0, "true")
	s.click("delete-chosen")
	s.assertJar("x2=1 example.com")
}

func TestAProtectedCookieSurvivesEveryPurge(t *testing.T) {
	s := openCookies(t, clash...)
	s.use("open", 1, "")
	s.click("protect")
	s.browser.Jar.Put(cookietest.Cookie("id=renewed .example.com"))
	s.refresh()
	s.click("show-conflicts")
	s.see("Kept because you protected it.")
	assert.Empty(t, s.all("data-action", "purge"))
	s.use("sweep", 0, "true")
	s.see("Delete 0 cookies")
}

func TestProtectionFromAnotherWindowStopsAPurge(t *testing.T) {
	s, other := open(t, clash...), openCookies(t, clash...)
	other.browser.local = s.browser.local
	other.use("open", 1, "")
	other.click("protect")
	s.click("purge")
	s.see("Nothing was deleted: id on .example.com has just been protected.")
	s.assertJar(clash...)
}

func TestChangingTheScopeMovesACookie(t *testing.T) {
	s := openCookies(t, "id=1 .example.com")
	s.click("open")
	s.click("edit")
	s.use("edit-domain", 0, "API.example.com")
	s.use("edit-subdomains", 0, "false")
	s.see("This moves the cookie")

	s.browser.OnWrite = func(rfc6265.Cookie) error { return errors.New("no") }
	s.click("save")
	s.see("Not stored (no)", "Edit id")
	s.assertJar("id=1 .example.com")

	s.browser.OnWrite = nil
	s.click("save")
	s.assertJar("id=1 api.example.com")
	s.click("undo")
	s.assertJar("id=1 .example.com")
}

func TestTheEditorSaysWhatIsWrong(t *testing.T) {
	for _, c := range []struct{ field, typed, said string }{
		{"name", "__Host-id", "__Host- cookie needs Secure"},
		{"name", "a=b", "equals sign"},
		{"value", "a;b", "semicolon"},
		{"value", strings.Repeat("x", 4096), "4,096"},
		{"domain", "https://example.com/", "no scheme"},
		{"domain", "other.test", "does not use other.test"},
		{"domain", ".com", "public suffix"},
		{"path", "x", "slash"},
		{"path", "/a b", "percent-encoded"},
		{"expires", "tomorrow", "2030-01-31"},
		{"expires", "2020-01-01", "expired"},
		{"samesite", "None", "SameSite=None without Secure"},
		{"partition", "example.com", "Partitioned without Secure"},
	} {
		s := openCookies(t, "id=1 example.com")
		s.click("open")
		s.click("edit")
		s.use("edit-"+c.field, 0, c.typed)
		s.see(c.said)
		s.click("save")
		s.assertJar("id=1 example.com")
		assert.Empty(t, s.browser.Session, c.said)
	}
}

func TestTheEditorWarnsBeforeAConflictOrAReplacement(t *testing.T) {
	s := openCookies(t, "id=1 api.example.com")
	s.click("new")
	s.use("edit-name", 0, "id")
	assert.NotContains(t, s.text(), "Conflict:")
	s.use("edit-domain", 0, ".example.com")
	s.see("Conflict: api.example.com would get id twice")

	// Typed and saved before the warning could be drawn.
	s.panel.Action(attribute(s.all("data-action", "edit-domain")[0], "id"), "api.example.com")()
	s.click("save")
	s.assertJar("id=1 api.example.com")
	s.see("This replaces id on api.example.com.")
	s.click("save")
	s.assertJar("id= api.example.com")
}

func TestDetailJoinsChunksAndHidingHidesEverything(t *testing.T) {
	token := cookietest.JWT(`{"sub":"secret-user"}`)
	s := openCookies(t, "token.0="+token[:30]+" example.com", "token.1="+token[30:]+" example.com", "id=secret-1 api.example.com", "id=secret-2 .example.com")
	s.request("https://api.example.com/", "other=secret-3")
	s.refresh()
	s.click("open")
	s.see("Joined from token.0 and token.1", `"sub": "secret-user"`)
	s.use("hide-values", 0, "true")
	for _, tab := range []string{"cookies", "conflicts", "traffic", "try", "files"} {
		s.click("show-" + tab)
		assert.NotRegexp(t, "secret|eyJ", s.panel.Render(), tab)
	}
}

func TestOnlyChangedRowsAreDrawnAgain(t *testing.T) {
	s := open(t, "a=1 app.example.com", "b=2 app.example.com", "c=3 app.example.com")
	s.click("show-cookies")
	chooseB, hide := attribute(s.all("data-action", "choose")[1], "id"), attribute(s.all("data-action", "hide-values")[0], "id")
	unchanged := func() int { return strings.Count(s.panel.RenderChanges(), "data-unchanged") }
	assert.Equal(t, 3, unchanged())
	s.panel.Action(chooseB, "true")()
	assert.Equal(t, 2, unchanged(), "a row that was not drawn keeps its controls")
	s.browser.Jar.Put(cookietest.Cookies("c=new app.example.com")[0])
	s.browser.news.Everything = true
	s.panel.Refresh()
	assert.Equal(t, 2, unchanged())
	s.panel.Action(hide, "true")()
	assert.Zero(t, unchanged())
	assert.NotContains(t, s.panel.Render(), "data-unchanged")
}
