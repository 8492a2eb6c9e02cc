package firefox_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/loginsite"
	"cookieclash/internal/rig/wait"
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
func (s *loginSession) clickAndHold(button string) *loginsite.Held {
	s.Helper()
	s.see(button)
	s.server.Take()
	held := s.server.HoldNext()
	s.click(button)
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
	const repeat = `button[data-action="repeat"]`
	s.see(repeat, "/me")
	before := s.server.Take()
	require.Equal(t, []string{"GET app.example.com/ id=stale", "OPTIONS api.example.com/me", whole}, loginsite.Lines(before), "nothing is repeated before the click")

	held := s.clickAndHold(repeat)
	s.call(api+"me", "")
	s.server.Meddle(true)
	held.Release()
	s.see(notice, "Deleted 1 cookie: id on .example.com")
	got := s.server.Take()
	require.Equal(t, []string{whole, whole, rest + "; id=stale", rest + "; id=good철", whole}, loginsite.Lines(got))
	assert.Empty(t, got[1].Header.Get("X-Tenant"), "the page's own request is not given the try's headers")
	for _, try := range slices.Delete(got, 1, 2) {
		for _, name := range []string{"Origin", "Referer", "Authorization", "X-Tenant", "Accept", "User-Agent", "Sec-Fetch-Site", "Sec-Fetch-Mode"} {
			assert.Equal(t, before[2].Header[name], try.Header[name], name)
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

func (s *loginSession) awaitJar(want ...string) {
	s.Helper()
	slices.Sort(want)
	s.must(wait.Until(fmt.Sprint("the jar to hold ", want), func() (bool, error) { return slices.Equal(want, slices.Sorted(slices.Values(s.listCookies("")))), nil }))
}

// openRefused opens the panel first, since only a recorded request is repeated.
func (s *loginSession) openRefused(address string) {
	s.Helper()
	s.openPanel()
	s.must(s.browser.Navigate(s.server.URL(address)))
	s.see(testAndPurge)
}

func TestATryThatIsCutShortStillHandsOverItsToken(t *testing.T) {
	for name, interrupt := range map[string]func(*loginSession){
		"cancel": func(s *loginSession) {
			s.click(`[data-action="cancel"]`)
			s.see(notice, "Cancelled")
		},
		"close DevTools": func(s *loginSession) { s.must(s.browser.CloseDevTools()) },
	} {
		t.Run(name, func(t *testing.T) {
			s := startLogin(t)
			s.clash("stale")
			s.openRefused(api + "rotating")
			held := s.server.HoldNextTo("/rotating id=good")
			s.click(testAndPurge)
			s.must(held.Arrived())
			interrupt(s)
			held.Release()
			s.awaitJar("id=good+ api.example.com/", "id=stale .example.com/")
			s.seeRules(0)
		})
	}
}

func TestNoRuleOutlivesAStoppedBackground(t *testing.T) {
	s := startLogin(t)
	s.clash("stale")
	s.openRefused(api + "me")
	held := s.clickAndHold(testAndPurge)
	s.must(s.browser.EvalChrome(`void await `+s.extension+`.terminateBackground({ ignoreDevToolsAttached: true, disableResetIdleForTest: true })`, nil))
	s.see(notice, "the extension's background stopped", "Nothing was deleted")
	held.Release()
	s.seeRules(0)
	s.assertJar("id=good api.example.com/", "id=stale .example.com/")
}

func TestAPrivateWindowsRedirectIsTestedButNotFollowed(t *testing.T) {
	s := startLogin(t)
	s.must(s.browser.OpenTab(`OpenBrowserWindow({ private: true })`))
	s.must(s.browser.WaitFor(`location.href === "about:privatebrowsing" && document.readyState === "complete"`))
	s.visit(dev, "id=good; Domain=example.com")
	s.visit(api, "id=old")
	s.openRefused(api + "account")
	s.server.Take()
	s.click(testAndPurge)
	s.see(notice, "Deleted 1 cookie: id on api.example.com")
	s.see("table.tries tr", "302 to api.example.com", "fails")
	const account = "GET api.example.com/account"
	const whole = account + " id=good; id=old"
	got := s.server.Take()
	require.Equal(t, []string{whole, account + " id=old", account + " id=good", whole}, loginsite.Lines(got))
	assert.Empty(t, got[0].Header["Origin"], "a page's own request has none")
	s.assertJar("id=good .example.com/^privateBrowsingId=1")
}
