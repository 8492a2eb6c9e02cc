package firefox_test

import (
	"testing"

	"cookieclash/internal/rig/tracetest"
	"cookieclash/internal/rig/viewtest"
)

const hasViewer = `chrome.tabs.query({ url: "https://*/*" })
	.then(([tab]) => chrome.scripting.executeScript({ target: { tabId: tab.id }, func: () => "cookieClashViewer" in globalThis }))
	.then(([{ result }]) => result)`

func TestThePageReportsItsLoginFormWhereItIsWatchedOrInspected(t *testing.T) {
	s := start(t, nil)
	tour := viewtest.Start(t, s.browser)
	tour.Open()
	var id string
	s.must(s.browser.EvalChrome(s.extension+".id", &id))
	own, err := s.browser.OpenExtensionPage(id, "panel/popup.html")
	s.must(err)
	tour.ReadWith(own.Eval, "firefox-default")
	// A background that has just been installed may not be listening yet.
	s.must(own.WaitFor(`(await chrome.storage.session.get("viewed")).viewed`))
	s.must(own.Eval(tracetest.Choose(false), nil))
	tour.Walk()

	tour.Visit(viewtest.Other + "login")
	s.must(own.WaitFor("!(await " + hasViewer + ")"))
	s.must(s.browser.OpenDevTools())
	tour.Expect("/login login")
	tour.Visit("https://third.test/login", "/login login")
}
