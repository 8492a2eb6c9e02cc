package e2e

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/chromium"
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
	s.see(notLive+answer("unseen"), "twice")
	s.eval("document.querySelector('"+deleteWide+"').click()", nil)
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
