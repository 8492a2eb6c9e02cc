package firefox_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAContainerKeepsToItsOwnCookies(t *testing.T) {
	s := start(t, map[string]any{"privacy.userContext.enabled": true})
	s.clash("outside")
	s.openAppInContainer(2)
	s.clash("inside")
	s.openPanel()
	s.unfold(`[data-conflict="id"]`)
	s.see(`[data-conflict="id"]`, "Cookie: id=good; id=inside")
	s.click(deleteWide)
	s.see(notice, "Deleted 1 cookie")
	s.assertJar("id=good api.example.com/", "id=outside .example.com/", "id=good api.example.com/^userContextId=2")
	s.click(undo)
	s.see(notice, "Restored 1 cookie")
	assert.Equal(t, "id=good; id=inside", s.header())
}

func TestAPrivateWindowKeepsItsCookiesAndUndoStepsToItself(t *testing.T) {
	s := start(t, nil)
	s.clash("outside")
	s.must(s.browser.OpenTab(`OpenBrowserWindow({ private: true })`))
	// The window's first page would cut short a navigation that began before it.
	s.must(s.browser.WaitFor(`location.href === "about:privatebrowsing" && document.readyState === "complete"`))
	s.clash("inside")
	s.openPanel()
	s.unfold(`[data-conflict="id"]`)
	s.see(`[data-conflict="id"]`, "Cookie: id=good; id=inside")
	s.click(deleteWide)
	s.see(notice, "Deleted 1 cookie")
	s.assertJar("id=good api.example.com/", "id=outside .example.com/", "id=good api.example.com/^privateBrowsingId=1")

	s.fetch(api+"login", "theme=dark")
	s.click(`[data-action="show-traffic"]`)
	s.see(".exchange", "/login", "Stored on api.example.com")

	session := `JSON.stringify(Object.entries(ChromeUtils.importESModule("resource://gre/modules/ExtensionStorage.sys.mjs").extensionStorageSession.get(` + s.extension + `, null)).map(([key, held]) => [key, held.deserialize?.(globalThis, true) ?? held]))`
	s.must(s.browser.WaitForChrome(`["firefox-private/", "theme=dark"].every((part) => ` + session + `.includes(part))`))
	var left []string
	s.panel = nil
	s.must(s.browser.Call("WebDriver:CloseWindow", nil, &left))
	s.must(s.browser.Call("WebDriver:SwitchToWindow", map[string]any{"handle": left[0]}, nil))
	s.must(s.browser.WaitForChrome(`!/private|example/.test(` + session + `)`))
}

func TestTotalCookieProtection(t *testing.T) {
	s := start(t, nil)
	s.visit(api, "id=unpartitioned; Secure; SameSite=None", "plain=unpartitioned")
	embed := func(top string, lines ...string) {
		s.visit(top)
		s.fetch(api, lines...)
	}
	const crossSite = "; Secure; SameSite=None"
	embed("https://other.test/", "id=elsewhere"+crossSite)
	embed("https://top.test/", "id=target"+crossSite, "id=other; Domain=example.com"+crossSite)
	s.visit("http://plain.test/")
	s.fetch("http://api.example.com/", "plain=target", "plain=other; Domain=example.com")
	s.visit("https://top.test/")
	assert.Equal(t, "id=target; id=other", s.header())
	s.visit(app)
	s.openPanel()
	s.unfold(`[data-conflict="id"]`)
	s.see(`[data-conflict="id"]`, "top.test", "Cookie: id=target; id=other")
	s.seeCount("[data-conflict]", 2)
	s.deleteAndUndo("id")
	s.deleteAndUndo("plain")
}

func TestFirstPartyIsolation(t *testing.T) {
	s := start(t, map[string]any{"privacy.firstparty.isolate": true, "network.cookie.cookieBehavior": 0})
	const crossSite = "; Secure; SameSite=None"
	s.visit("https://top.test/")
	s.fetch(api, "id=embedded; Domain=example.com"+crossSite, "id=own"+crossSite)
	s.clash("stale")
	s.fetch(api, "chips=target; Partitioned"+crossSite, "chips=other; Path=/; Domain=api.example.com")
	s.openPanel()
	s.unfold(`[data-conflict="id"]`)
	s.see(`[data-conflict="id"]`, "Cookie: id=good; id=stale")
	// Firefox's API takes a partition or a first party, never both.
	s.click(`[data-conflict="chips"] li:nth-child(1) ` + deleteScope)
	s.see(notice, "Not deleted", "firstPartyDomain")
	assert.Len(t, s.listCookies(""), 6)
	s.click(`[data-conflict="id"] li:nth-child(2) ` + deleteScope)
	s.see(notice, "Deleted 1 cookie: id")
	assert.Contains(t, s.listCookies(""), "id=embedded .example.com/^firstPartyDomain=top.test")

	// Under another first party the same keys hold other cookies, which undo must leave alone.
	s.visit("https://top.test/")
	header := s.header()
	s.unfold(`[data-conflict="id"]`)
	s.see(`[data-conflict="id"]`, "Cookie: "+header)
	s.see(undo + ":disabled")
	s.visit(app)
	s.click(undo)
	s.see(notice, "Restored 1 cookie")
	assert.Contains(t, s.header(), "id=stale")
}
