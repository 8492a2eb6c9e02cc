package firefox_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestThePanelOutlivesTheBackgroundPage(t *testing.T) {
	s := start(t, nil)
	s.visit(api, "id=good")
	s.openPanel()
	suspend := func() {
		s.must(s.browser.EvalChrome(fmt.Sprintf(`void await %s.terminateBackground({ ignoreDevToolsAttached: true, disableResetIdleForTest: true })`, s.extension), nil))
	}
	suspend()
	// A script's cookie makes no traffic, so only the relay can tell of it.
	s.must(s.browser.Eval(`document.cookie = "id=stale; Domain=example.com"`, nil))
	s.see(deleteWide)
	suspend()
	s.click(deleteWide)
	s.see(notice, "Deleted 1 cookie")
	suspend()
	s.click(undo)
	s.see(notice, "Restored 1 cookie")
	s.assertJar("id=good api.example.com/", "id=stale .example.com/")
}

func TestTheRelayAnswersOnlyTheExtensionsOwnPages(t *testing.T) {
	s := start(t, nil)
	s.visit(api, "id=secret")
	s.openPanel()
	const read = `{ method: "readCookies", args: [{ id: "firefox-default", firstPartyDomain: "" }, ["example.com"]] }`
	var own struct{ ID, Read, Inherited string }
	s.must(s.panel.Eval(`{
		id: browser.runtime.id,
		read: JSON.stringify(await browser.runtime.sendMessage(`+read+`)),
		inherited: String(await browser.runtime.sendMessage({ method: "toString", args: [] })),
	}`, &own))
	assert.Contains(t, own.Read, "secret")
	assert.Equal(t, "undefined", own.Inherited)

	// A content script would have the extension's ID, but a web page's address.
	var accepted []bool
	s.must(s.panel.Eval(`import(browser.runtime.getURL("/extension/shared/relay.js")).then(({ isOwnPage }) =>
		[location.href, "https://example.com/", undefined].map((url) => isOwnPage({ id: browser.runtime.id, url })))`, &accepted))
	assert.Equal(t, []bool{true, false, false}, accepted)

	other := t.TempDir()
	for name, content := range map[string]string{"page.html": "<!doctype html>", "manifest.json": `{"manifest_version": 3, "name": "Other", "version": "1"}`} {
		s.must(os.WriteFile(filepath.Join(other, name), []byte(content), 0o644))
	}
	otherID, err := s.browser.Install(other)
	s.must(err)
	s.must(s.browser.OpenTab(fmt.Sprintf(`gBrowser.selectedTab = gBrowser.addTrustedTab(WebExtensionPolicy.getByID(%q).getURL("page.html"))`, otherID)))
	s.must(s.browser.WaitFor("window.browser"))
	var reply string
	s.must(s.browser.Eval(fmt.Sprintf(`browser.runtime.sendMessage(%q, %s).then(JSON.stringify, String)`, own.ID, read), &reply))
	assert.Contains(t, reply, "Receiving end does not exist")
}
