package firefox_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/loginsite"
)

const testAndPurge = purge + `[data-basis="test"]`

// loginSession is a session with an app that checks logins.
type loginSession struct {
	*session
	server *loginsite.Site
}

func startLogin(t *testing.T) *loginSession {
	s := &loginSession{start(t, nil), loginsite.Start()}
	t.Cleanup(s.server.Close)
	return s
}

// call makes the page send a request. The options are members of fetch's.
func (s *loginSession) call(address, options string) {
	s.Helper()
	script := fmt.Sprintf(`fetch(%q, { credentials: "include", %s }).then((r) => r.text())`, s.server.URL(address), options)
	s.must(s.browser.Eval(fmt.Sprintf("window.eval(%q)", script), nil))
}

// seeRules asks the browser itself, since a DevTools page may not.
func (s *loginSession) seeRules(count int) {
	s.Helper()
	s.must(s.browser.WaitForChrome(fmt.Sprintf(`ChromeUtils.importESModule("resource://gre/modules/ExtensionDNR.sys.mjs").ExtensionDNR
		.getRuleManager(%s).getSessionRules().length === %d`, s.extension, count)))
}

// clickAndHold returns in the middle of the first try, whose rule is then in force.
func (s *loginSession) clickAndHold() *loginsite.Held {
	s.Helper()
	s.see(testAndPurge)
	s.server.Take()
	held := s.server.HoldNext()
	s.click(testAndPurge)
	s.must(held.Arrived())
	s.seeRules(1)
	return held
}

func TestARepeatIsThePagesRequestAndTouchesNothingElse(t *testing.T) {
	s := startLogin(t)
	s.visit(api, "사용자=é철", "id=good철", "deep=1; Path=/admin")
	s.visit(dev, "id=stale; Domain=example.com", "sibling=1")
	s.must(s.browser.Navigate(s.server.URL(app)))
	want := slices.DeleteFunc(s.listCookies(""), func(c string) bool { return c == "id=stale .example.com/" })
	s.openPanel()
	const whole, rest = "GET api.example.com/me 사용자=é철; id=good철; id=stale", "GET api.example.com/me 사용자=é철"
	s.call(api+"me", `headers: { Authorization: "Bearer abc", "X-Tenant": "7" }`)
	s.see(".answer", "Test and purge", "/me")
	before := s.server.Take()
	require.Equal(t, []string{"GET app.example.com/ id=stale", "OPTIONS api.example.com/me", whole}, loginsite.Lines(before), "nothing is repeated before the click")

	held := s.clickAndHold()
	s.call(api+"me", "")
	s.server.Meddle(true)
	held.Release()
	s.see(notice, "Deleted 1 cookie: id on .example.com")
	got := s.server.Take()
	require.Equal(t, []string{whole, whole, rest, rest + "; id=good철", rest + "; id=stale"}, loginsite.Lines(got))
	assert.Empty(t, got[1].Header.Get("X-Tenant"), "the page's own request is not given the try's headers")
	for _, repeat := range slices.Delete(got, 1, 2) {
		for _, name := range []string{"Origin", "Referer", "Authorization", "X-Tenant", "Accept", "User-Agent", "Sec-Fetch-Site", "Sec-Fetch-Mode"} {
			assert.Equal(t, before[2].Header[name], repeat.Header[name], name)
		}
	}
	s.assertJar(want...)
	s.seeRules(0)

	s.server.Meddle(false)
	s.call(api+"me", "")
	s.see("#cure", "401 → 200")
	s.click(`[data-action="show-traffic"]`)
	s.see(".exchange", "/me", "401", "×2")
	s.must(s.panel.WaitFor(`!document.querySelector("#exchanges").innerText.includes("meddled")`))
}

func TestNoRuleOutlivesItsTry(t *testing.T) {
	s := startLogin(t)
	s.clash("stale")
	s.must(s.browser.Navigate(s.server.URL(api + "me")))
	s.openPanel()
	for _, interrupt := range []func(){
		func() {
			s.click(`[data-action="cancel"]`)
			s.see(notice, "Cancelled")
		},
		func() {
			s.must(s.browser.ReplaceTab())
			s.must(s.browser.Navigate(s.server.URL(api + "me")))
			s.openPanel()
		},
		func() {
			s.must(s.browser.EvalChrome(`void await `+s.extension+`.terminateBackground({ ignoreDevToolsAttached: true, disableResetIdleForTest: true })`, nil))
			s.see("#experiment", "the extension's background stopped")
		},
	} {
		held := s.clickAndHold()
		s.assertJar("id=good api.example.com/", "id=stale .example.com/")
		interrupt()
		s.must(held.Dropped())
		s.seeRules(0)
	}
}

func TestAPrivateWindowsRedirectIsTestedButNotFollowed(t *testing.T) {
	s := startLogin(t)
	s.must(s.browser.OpenTab(`OpenBrowserWindow({ private: true })`))
	s.must(s.browser.WaitFor(`location.href === "about:privatebrowsing" && document.readyState === "complete"`))
	s.visit(api, "id=old")
	s.visit(dev, "id=good; Domain=example.com")
	s.must(s.browser.Navigate(s.server.URL(api + "account")))
	s.openPanel()
	s.server.Take()
	s.click(testAndPurge)
	s.see(notice, "Deleted 1 cookie: id on api.example.com")
	s.see("table.tries tr", "302 to api.example.com", "fails")
	const account = "GET api.example.com/account"
	got := s.server.Take()
	require.Equal(t, []string{account + " id=old; id=good", account, account + " id=old", account + " id=good"}, loginsite.Lines(got))
	assert.Empty(t, got[0].Header["Origin"], "a page's own request has none")
	s.assertJar("id=good .example.com/^privateBrowsingId=1")
}
