package e2e

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/wait"
)

const notLive = "body:not([data-ready]) "

// standingBy opens DevTools on a clash, and gives its page once that has the diagnosis drawn.
func (s *session) standingBy(then string) *chromium.Page {
	s.Helper()
	s.clash("id")
	s.openDevTools()
	page, err := s.devtools.Frame("/devtools.html")
	s.must(err)
	s.must(page.WaitFor(`window.cookieClashStandby?.drawing().includes("twice") && (` + then + `, true)`))
	return page
}

func TestThePanelShowsAReadyDiagnosisAndAnEarlyClickWaits(t *testing.T) {
	s := start(t)
	page := s.standingBy(`((taken) => (cookieClashStandby.take = () => ({
		drawing: taken.drawing,
		adopt: (host) => new Promise((resume) => (window.resume = resume)).then(() => taken.adopt(host)),
	})))(cookieClashStandby.take())`)
	s.showPanel()
	s.see(notLive+answer("problem"), "twice")
	s.eval("document.querySelector('"+purge+"').click()", nil)
	s.must(page.WaitFor("window.resume"))
	s.assertJar("id=good api.example.com", "id=stale .example.com")

	s.must(page.Eval("resume()", nil))
	s.see(notice, "Deleted 1 cookie")
	s.assertJar("id=good api.example.com")
}

func TestAHiddenPanelWatchesNothingAndOffersNoOutdatedDrawing(t *testing.T) {
	s := start(t)
	page := s.standingBy("0")
	var drawing string
	s.must(page.Eval(`new Promise((resolve) => {
		chrome.cookies.onChanged.addListener(() => resolve(cookieClashStandby.drawing()));
		chrome.cookies.set({ url: "https://example.com/", domain: "example.com", name: "id", expirationDate: 1 });
	})`, &drawing))
	assert.Empty(t, drawing)
	s.must(page.WaitFor(`cookieClashStandby.drawing().includes("Nothing is wrong")`))
	assert.NotContains(t, s.stored("local"), "example.com")
}

// earlyPopup shows the background's drawing of a clash, and holds the popup's own module back until resume is called.
func (s *session) earlyPopup() {
	s.Helper()
	s.clash("id")
	worker := s.worker()
	var tab int
	s.must(worker.Eval("chrome.tabs.query({ active: true }).then(([tab]) => tab.id)", &tab))
	s.must(worker.Eval(`chrome.storage.local.set({ settings: { version: 2, watched: { "example.com": true } } })`, nil))
	page, err := s.browser.NewTab()
	s.must(err)
	s.panel = &chromium.Panel{Page: page}
	address := fmt.Sprintf("chrome-extension://%s/panel/popup.html?tab=%d", s.browser.ExtensionID, tab)
	s.must(page.Call("Page.addScriptToEvaluateOnNewDocument", chromium.Params{"source": `{
		const compile = WebAssembly.compileStreaming;
		WebAssembly.compileStreaming = (response) => new Promise((resume) => (window.resume = resume)).then(() => compile(response));
	}`}, nil))
	// The background draws once it has been left in peace, and a popup does not wait long for it.
	s.must(wait.Until("a popup with the background's drawing", func() (shown bool, err error) {
		if err = page.Navigate(address); err == nil {
			err = page.WaitFor("window.resume")
		}
		if err == nil {
			err = page.Eval("document.querySelector('"+notLive+purge+"') !== null", &shown)
		}
		return shown, err
	}))
	s.eval("document.querySelector('"+purge+"').click()", nil)
}

func TestAnEarlyClickInThePopupWaits(t *testing.T) {
	s := start(t)
	s.earlyPopup()
	s.eval("resume()", nil)
	s.see(notice, "Deleted 1 cookie")
	s.assertJar("id=good api.example.com")
}

func TestAnEarlyClickInThePopupDeletesNothingThatItDidNotShow(t *testing.T) {
	s := start(t)
	s.earlyPopup()
	s.fetch(api, "late=good", "late=stale; Domain=example.com")
	s.eval("resume()", nil)
	s.see("body[data-ready] .answer", "late")
	// Actions run in order, so once this one has, a purge would have too.
	s.click(action("watch"))
	s.see("footer", "Not watching")
	assert.Len(t, s.jar(), 4)
}
