package e2e

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestShowingThePanelWatchesASiteAndNavigatingDoesNot(t *testing.T) {
	s := start(t)
	s.clash("access", "refresh")
	s.openPanel()
	s.resize(400, 300)
	s.see("footer", "Watching example.com")
	s.click(action("trace"))
	s.must(s.panel.WaitFor(`chrome.storage.local.get("settings").then(({ settings }) => settings.traced["example.com"])`))
	s.photograph("switches-small")
	var covered bool
	s.eval(`document.querySelector(".answer").getBoundingClientRect().bottom > document.querySelector("footer").getBoundingClientRect().top`, &covered)
	assert.False(t, covered)
	s.click(action("watch"))
	s.see("footer", "Not watching example.com")
	s.seeCount("footer :checked", 0)

	s.visit("https://other.test/")
	s.see("footer", "Not watching other.test")
	s.must(s.devtools.Eval(`import("./ui/legacy/legacy.js").then((ui) => ui.InspectorView.InspectorView.instance().showPanel("console")).then(() => {})`, nil))
	s.showPanel()
	s.see("footer", "Watching other.test")
	s.click(action("watched-sites") + " summary")
	s.see(".watched", "other.test")
	s.photograph("watched-sites")
	s.click(action("forget-all"))
	s.see("footer", "Not watching other.test")
}
