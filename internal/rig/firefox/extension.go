package firefox

import "fmt"

// OpenExtensionPage opens a file of an extension in a tab that stays in the background.
func (b *Browser) OpenExtensionPage(id, path string) (*Panel, error) {
	address := fmt.Sprintf("WebExtensionPolicy.getByID(%q).getURL(%q)", id, path)
	if err := b.EvalChrome("void gBrowser.addTrustedTab("+address+")", nil); err != nil {
		return nil, err
	}
	page := &Panel{b, "gBrowser.browsers.find((b) => b.currentURI.spec === " + address + ")"}
	return page, page.WaitFor("window.chrome?.runtime")
}

// StopBackground suspends an extension's background page, as the browser does with an idle one.
func (b *Browser) StopBackground(id string) error {
	return b.EvalChrome(fmt.Sprintf(`void await WebExtensionPolicy.getByID(%q).extension.terminateBackground({ ignoreDevToolsAttached: true, disableResetIdleForTest: true })`, id), nil)
}
