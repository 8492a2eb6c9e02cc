// Package firefox_test clicks the real panel inside Firefox's DevTools. Run "make" first.
package firefox_test

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/pack"
	"cookieclash/internal/program"
	"cookieclash/internal/rig/firefox"
	"cookieclash/internal/rig/install"
	"cookieclash/internal/rig/testsite"
)

const (
	app = "https://app.example.com/"
	api = "https://api.example.com/"
	dev = "https://dev.example.com/"

	purge       = `button[data-action="purge"]`
	seenPurge   = purge + `[data-basis="seen"]`
	deleteScope = `button[data-action="delete-scope"]`
	deleteWide  = deleteScope + `[data-domain=".example.com"][data-path="/"]`
	undo        = `button[data-action="undo"]`
	notice      = "#notice"
)

func TestMain(m *testing.M) {
	if flag.Parse(); testing.Short() {
		fmt.Println("skipped under -short: every test here needs a browser")
		return
	}
	// Once, before tests run side by side. A missing browser fails; it never skips.
	if _, err := install.IfMissing(program.Firefox); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(m.Run())
}

// session is one test's browser and panel. Its methods fail the test on any error.
type session struct {
	*testing.T
	browser *firefox.Browser
	site    *testsite.Site
	panel   *firefox.Panel
	// extension is a chrome expression for the installed extension.
	extension string
}

func start(t *testing.T, prefs map[string]any) *session {
	t.Parallel()
	s := &session{T: t, site: testsite.Start()}
	t.Cleanup(s.site.Close)
	folder := t.TempDir()
	s.must(pack.Folder("../../..", "firefox", folder))
	var err error
	s.browser, err = firefox.Launch(context.Background(), firefox.Options{Prefs: prefs})
	s.must(err)
	t.Cleanup(s.browser.Close)
	id, err := s.browser.Install(folder)
	s.must(err)
	s.extension = fmt.Sprintf("WebExtensionPolicy.getByID(%q).extension", id)
	t.Cleanup(func() {
		if t.Failed() && s.panel != nil {
			var text string
			err := s.panel.Eval("document.body.innerText", &text)
			t.Logf("the panel showed:\n%.3000s\n%v", text, err)
		}
	})
	return s
}

func (s *session) must(err error) {
	s.Helper()
	require.NoError(s, err)
}

func (s *session) visit(address string, setCookie ...string) {
	s.Helper()
	s.must(s.browser.Navigate(s.site.URL(address, setCookie...)))
}

// openAppInContainer waits for the tab's first page, which would cut short a navigation that began before it.
func (s *session) openAppInContainer(container int) {
	s.Helper()
	address := s.site.URL(app)
	s.must(s.browser.OpenTab(fmt.Sprintf(`gBrowser.selectedTab = gBrowser.addTrustedTab(%q, { userContextId: %d })`, address, container)))
	s.must(s.browser.WaitFor(fmt.Sprintf(`location.href === %q && document.readyState === "complete"`, address)))
}

func (s *session) fetch(address string, setCookie ...string) {
	s.Helper()
	s.must(s.browser.Eval(fmt.Sprintf(`fetch(%q, { credentials: "include" }).then((r) => r.text())`, s.site.URL(address, setCookie...)), nil))
}

// logIn submits a password form to the API's login, since only an observed login shows which cookie is the app's own.
func (s *session) logIn(setCookie ...string) {
	s.Helper()
	s.showForm(setCookie...)
	s.runInPage(testsite.SubmitForm)
}

// showForm is the first half of logIn.
func (s *session) showForm(setCookie ...string) {
	s.Helper()
	s.runInPage(testsite.ShowForm(s.site.URL(api+"login", setCookie...)))
	s.waitInSession(testsite.FormDigest)
}

// header is the Cookie header that the server gets when the page calls the API.
func (s *session) header() string {
	s.Helper()
	s.fetch(api)
	header, requested := s.site.Received(api)
	require.True(s, requested)
	return header
}

// clash gives api.example.com a good cookie and a stale wide one, and opens the app's page.
func (s *session) clash(stale string) {
	s.Helper()
	s.visit(api, "id=good")
	s.visit(dev, "id="+stale+"; Domain=example.com")
	s.visit(app)
}

func (s *session) openPanel() {
	s.Helper()
	s.must(s.browser.OpenDevTools())
	s.showPanel()
}

func (s *session) showPanel() {
	s.Helper()
	var err error
	s.panel, err = s.browser.ShowPanel()
	s.must(err)
	s.see("body[data-ready]")
}

func (s *session) click(selector string) {
	s.Helper()
	s.must(s.panel.Click(selector))
}

// see waits until an element exists and its text holds every part.
func (s *session) see(selector string, parts ...string) {
	s.Helper()
	list, err := json.Marshal(append(parts, ""))
	s.must(err)
	s.must(s.panel.WaitFor(fmt.Sprintf("[...document.querySelectorAll(%q)].some((e) => %s.every((part) => e.innerText.includes(part)))", selector, list)))
}

// unfold opens a finding or a conflict, unless it is open.
func (s *session) unfold(entry string) {
	s.Helper()
	s.see(entry)
	var folded bool
	s.must(s.panel.Eval(fmt.Sprintf("Boolean(document.querySelector(%q))", entry+` [aria-expanded="false"]`), &folded))
	if folded {
		s.click(entry + ` [data-action="unfold"]`)
	}
	s.see(entry + ` [aria-expanded="true"]`)
}

func (s *session) seeCount(selector string, count int) {
	s.Helper()
	s.must(s.panel.WaitFor(fmt.Sprintf("document.querySelectorAll(%q).length === %d", selector, count)))
}

// listCookies asks the browser itself, with no help from the extension, and formats each cookie c.
func (s *session) listCookies(format string) (all []string) {
	s.Helper()
	s.must(s.browser.EvalChrome(`[0, 1].flatMap((privateBrowsingId) => Services.cookies.getCookiesWithOriginAttributes(JSON.stringify({ privateBrowsingId })))
		.filter((c) => c.expiry > Date.now()).map((c) => c.name + "=" + c.value + " " + c.host + c.path + decodeURIComponent(ChromeUtils.originAttributesToSuffix(c.originAttributes))`+format+`)`, &all))
	return all
}

// assertJar takes cookies as "name=value .example.com/path^userContextId=1".
func (s *session) assertJar(want ...string) {
	s.Helper()
	assert.ElementsMatch(s, want, s.listCookies(""))
}

// wholeCookies adds every attribute.
func (s *session) wholeCookies() []string {
	s.Helper()
	return s.listCookies(` + " " + [c.isSecure, c.isHttpOnly, c.sameSite, c.isSession || Math.floor(c.expiry / 1000)]`)
}

// photograph saves the window when PICTURES names a folder, for a person to look at.
func (s *session) photograph(name string) {
	s.Helper()
	if folder := os.Getenv("PICTURES"); folder != "" {
		picture, err := s.browser.Screenshot()
		s.must(err)
		s.must(os.WriteFile(filepath.Join(folder, "firefox-"+name+".png"), picture, 0o644))
	}
}
