package firefox_test

import (
	"fmt"
	"testing"
)

const popupFrame = `document.querySelector("browser.webextension-popup-browser:not(.webextension-preload-browser)")`

// inPopup is a chrome expression that evaluates an expression in the open popup.
func inPopup(expression string) string {
	return fmt.Sprintf(`%s?.browsingContext?.currentWindowGlobal?.getActor("MarionetteCommands").executeScript(%q, [], { sandboxName: null, timeout: 5000 })`,
		popupFrame, "return "+expression)
}

func TestToolbarButtonOpensThePopupAndThatTheFullView(t *testing.T) {
	s := start(t, nil)
	s.clash("stale")
	s.must(s.browser.EvalChrome(`void ChromeUtils.importESModule("resource://gre/modules/ExtensionParent.sys.mjs").ExtensionParent
		.apiManager.global.browserActionFor(`+s.extension+`).triggerAction(window)`, nil))
	see := func(text string) {
		s.Helper()
		s.must(s.browser.WaitForChrome(inPopup(fmt.Sprintf("document.body?.innerText.includes(%q)", text))))
	}
	click := func(selector string) string {
		return inPopup(fmt.Sprintf("document.querySelector(%q).click()", selector))
	}
	see("Watching example.com")
	s.must(s.browser.EvalChrome(click(deleteWide), nil))
	see("Deleted 1 cookie")
	s.assertJar("id=good api.example.com/")

	s.must(s.browser.OpenTab(click(`[data-action="full-view"]`)))
	s.must(s.browser.WaitFor(`document.querySelector("#conflicts")?.innerText.includes("example.com")`))
	s.must(s.browser.WaitForChrome("!" + popupFrame))
}
