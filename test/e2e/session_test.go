package e2e

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/program"
	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/install"
	"cookieclash/internal/rig/testsite"
)

const (
	root = "../.."

	app = "https://app.example.com/"
	api = "https://api.example.com/"
	dev = "https://dev.example.com/"

	purge  = `button[data-action="purge"]`
	undo   = `button[data-action="undo"]`
	notice = "#notice"
)

var deleteWide = deleteScope(".example.com")

func deleteScope(domain string) string {
	return `button[data-action="delete-scope"][data-domain="` + domain + `"][data-path="/"]`
}

func TestMain(m *testing.M) {
	if flag.Parse(); testing.Short() {
		fmt.Println("skipped under -short: every test here needs a browser")
		return
	}
	// Once, before tests run side by side. A missing browser fails; it never skips.
	if _, err := install.IfMissing(program.Chromium); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(m.Run())
}

// session is one test's browser, tab and panel. Its methods fail the test on any error.
type session struct {
	*testing.T
	browser  *chromium.Browser
	site     *testsite.Site
	tab      *chromium.Page
	devtools *chromium.DevTools
	panel    *chromium.Panel
	// jarParams selects the cookie store that jar reads.
	jarParams chromium.Params
}

func start(t *testing.T) *session { return startWith(t, chromium.Options{Extension: root}) }

func startWith(t *testing.T, options chromium.Options) *session {
	t.Parallel()
	site := testsite.Start()
	t.Cleanup(site.Close)
	browser, err := chromium.Launch(context.Background(), options)
	require.NoError(t, err)
	t.Cleanup(browser.Close)
	s := &session{T: t, browser: browser, site: site, tab: browser.Tab, jarParams: chromium.Params{}}
	t.Cleanup(func() {
		if t.Failed() && s.panel != nil {
			text, _ := s.panel.Text("body")
			t.Logf("the panel showed:\n%.3000s", text)
		}
	})
	return s
}

func (s *session) must(err error) {
	s.Helper()
	require.NoError(s, err)
}

// visit navigates to an address whose response sets the given lines.
func (s *session) visit(address string, setCookie ...string) {
	s.Helper()
	s.must(s.tab.Navigate(s.site.URL(address, setCookie...)))
}

// fetch is visit for a request that the page makes.
func (s *session) fetch(address string, setCookie ...string) {
	s.Helper()
	s.send("GET", s.site.URL(address, setCookie...))
}

// logIn submits a password form on the page, which posts to an address whose response sets the given lines.
func (s *session) logIn(address string, setCookie ...string) {
	s.Helper()
	s.must(s.tab.Eval(testsite.ShowForm(s.site.URL(address, setCookie...)), nil))
	s.waitStored("session", testsite.FormDigest)
	s.must(s.tab.Eval(testsite.SubmitForm, nil))
}

// refused makes the page send a request that gets a 401.
func (s *session) refused(method, address string) {
	s.Helper()
	s.send(method, testsite.Refuse(s.site.URL(address)))
}

func (s *session) send(method, url string) {
	s.Helper()
	s.must(s.tab.Eval(fmt.Sprintf(`fetch(%s, { method: %q, credentials: "include" }).then((r) => r.text())`, chromium.Quote(url), method), nil))
}

// header is the Cookie header that the server gets when the page calls an address.
func (s *session) header(address string) string {
	s.Helper()
	s.fetch(address)
	header, requested := s.site.Received(address)
	require.True(s, requested)
	return header
}

// clash gives api.example.com its own cookie and a stale wide one, and opens the app's page.
func (s *session) clash(names ...string) {
	s.Helper()
	var own, wide []string
	for _, name := range names {
		own, wide = append(own, name+"=good"), append(wide, name+"=stale; Domain=example.com")
	}
	s.visit(api, own...)
	s.visit(dev, wide...)
	s.visit(app)
}

func (s *session) openDevTools() {
	s.Helper()
	var err error
	s.devtools, err = s.browser.OpenDevTools(s.tab)
	s.must(err)
}

func (s *session) showPanel() {
	s.Helper()
	if s.devtools == nil {
		s.openDevTools()
	}
	var err error
	s.panel, err = s.devtools.ShowPanel()
	s.must(err)
}

func (s *session) openPanel() {
	s.Helper()
	s.showPanel()
	s.see("body[data-ready]")
}

func (s *session) reopenPanel() {
	s.Helper()
	s.must(s.devtools.Close())
	s.devtools = nil
	s.openPanel()
}

func (s *session) click(selector string) {
	s.Helper()
	s.must(s.panel.Click(selector))
}

// fill replaces a field's text, as pasting does.
func (s *session) fill(selector, text string) {
	s.Helper()
	s.click(selector)
	s.eval("document.activeElement.select()", nil)
	s.must(s.panel.Window().Call("Input.insertText", chromium.Params{"text": text}, nil))
	s.must(s.panel.WaitFor("document.querySelector(" + chromium.Quote(selector) + ").value === " + chromium.Quote(text)))
}

func (s *session) eval(script string, result any) {
	s.Helper()
	s.must(s.panel.Eval(script, result))
}

// see waits until an element exists and its text holds every part.
func (s *session) see(selector string, parts ...string) {
	s.Helper()
	s.must(s.panel.WaitFor("[...document.querySelectorAll(" + chromium.Quote(selector) + ")].some((e) => " +
		chromium.Quote(append(parts, "")) + ".every((part) => e.innerText.includes(part)))"))
}

func (s *session) seeCount(selector string, count int) {
	s.Helper()
	s.must(s.panel.WaitFor(fmt.Sprintf("document.querySelectorAll(%s).length === %d", chromium.Quote(selector), count)))
}

func (s *session) text(selector string) string {
	s.Helper()
	text, err := s.panel.Text(selector)
	s.must(err)
	return text
}

// jarCookie is a cookie as the browser reports it to its debugger, with no help from the extension.
type jarCookie struct {
	Name         string  `json:"name"`
	Value        string  `json:"value"`
	Domain       string  `json:"domain"`
	Path         string  `json:"path"`
	Expires      float64 `json:"expires"`
	Secure       bool    `json:"secure"`
	HTTPOnly     bool    `json:"httpOnly"`
	SameSite     string  `json:"sameSite"`
	PartitionKey struct {
		TopLevelSite         string `json:"topLevelSite"`
		HasCrossSiteAncestor bool   `json:"hasCrossSiteAncestor"`
	} `json:"partitionKey"`
}

func (s *session) cookies() []jarCookie {
	s.Helper()
	var reply struct {
		Cookies []jarCookie `json:"cookies"`
	}
	s.must(s.browser.Call("Storage.getCookies", s.jarParams, &reply))
	for i := range reply.Cookies {
		reply.Cookies[i].Expires = float64(int64(reply.Cookies[i].Expires))
	}
	return reply.Cookies
}

// jar lists the browser's cookies as "name=value .example.com/path".
func (s *session) jar() []string {
	s.Helper()
	var all []string
	for _, c := range s.cookies() {
		all = append(all, c.Name+"="+c.Value+" "+c.Domain+strings.TrimSuffix(c.Path, "/"))
	}
	return all
}

func (s *session) assertJar(want ...string) {
	s.Helper()
	assert.ElementsMatch(s, want, s.jar())
}

// photograph saves the DevTools window when PICTURES names a folder, for a person to look at.
func (s *session) photograph(name string) {
	s.Helper()
	if folder := os.Getenv("PICTURES"); folder != "" {
		picture, err := s.panel.Screenshot()
		s.must(err)
		s.must(os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o644))
	}
}
