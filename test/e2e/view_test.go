package e2e

import (
	"slices"
	"sync"
	"testing"

	"cookieclash/internal/devtools"
	"cookieclash/internal/journal"
	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/tracetest"
	"cookieclash/internal/rig/viewtest"
	"cookieclash/internal/watch"
)

// hasViewer asks in the extension's world of the tab that shows a test page.
const hasViewer = `chrome.tabs.query({ url: "https://*/*" })
	.then(([tab]) => chrome.scripting.executeScript({ target: { tabId: tab.id }, func: () => "cookieClashViewer" in globalThis }))
	.then(([{ result }]) => result)`

func TestThePageReportsItsLoginFormWhereItIsWatchedOrInspected(t *testing.T) {
	s := start(t)
	own, err := s.browser.NewTab()
	s.must(err)
	s.must(own.Navigate("chrome-extension://" + s.browser.ExtensionID + "/manifest.json"))
	s.must(s.tab.Call("Page.bringToFront", chromium.Params{}, nil))
	tour := viewtest.Start(t, s.tab)
	tour.ReadWith(own.Eval, "0")
	tour.Open()
	s.must(own.Eval(tracetest.Choose(false), nil))
	tour.Walk()

	tour.Visit(viewtest.Other + "login")
	s.must(own.WaitFor("!(await " + hasViewer + ")"))
	s.openDevTools()
	tour.Expect("/login login")
	tour.Visit("https://third.test/login", "/login login")
	tour.Do(tour.Framing(viewtest.Other+"login"), "/login frame login")
	tour.Do(`$("iframe").remove()`, "/login frame")
	s.closeDevTools()
	// Only a script that is running answers.
	s.must(own.WaitFor(`chrome.tabs.query({ url: "https://*/*" })
		.then(([tab]) => chrome.tabs.sendMessage(tab.id, { viewer: "look" })).then((answer) => !answer, () => true)`))
}

func TestWatchHearsOfThePagesLoginForm(t *testing.T) {
	s := startWith(t, chromium.Options{Debuggable: true, Flags: map[string]any{"site-per-process": true}})
	tour := viewtest.Start(t, s.tab)
	tour.Open()
	var mutex sync.Mutex
	var entries []journal.Entry
	tour.Entries = func() ([]journal.Entry, error) {
		mutex.Lock()
		defer mutex.Unlock()
		return slices.Clone(entries), nil
	}
	conn, err := devtools.Attach(t.Context(), s.browser.DebugAddress, false)
	s.must(err)
	w, err := watch.Start(conn, watch.Options{OnTurn: func(turn *watch.Turn) {
		mutex.Lock()
		defer mutex.Unlock()
		entries = append(entries, turn.Entries...)
	}})
	s.must(err)
	tour.Walk()
	tour.Do(tour.Framing(viewtest.Other+"login"), "/login frame login")
	tour.Do(`$("iframe:last-child").remove()`, "/login frame")
	s.must(w.Stop())
}
