package firefox_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/rig/wait"
)

func TestExportClearImportRoundTrip(t *testing.T) {
	folder := t.TempDir()
	s := start(t, map[string]any{"devtools.theme": "dark", "browser.download.folderList": 2, "browser.download.dir": folder})
	var first, second []string
	for i := range 20 {
		own, wide := fmt.Sprintf("t%d=own; Max-Age=%d", i, 3600+i), fmt.Sprintf("t%d=wide; Domain=example.com; HttpOnly; SameSite=Lax", i)
		if i%2 == 1 {
			own, wide = wide, own
		}
		first, second = append(first, own), append(second, wide)
	}
	s.visit(api, first...)
	s.visit(api, append(second, "chips=1; Secure; SameSite=None; Partitioned", "__Host-a=1; Secure; Path=/")...)
	cookies, header := s.wholeCookies(), s.header()
	assert.Len(t, cookies, 42)

	s.openPanel()
	s.see(`:root[data-theme="dark"]`)
	s.click(`[data-action="show-cookies"]`)
	s.click(`[data-action="open"]`)
	s.see("#pane")
	s.photograph("cookies")
	s.click(`[data-action="show-files"]`)
	s.click(`[data-action="file-export"]`)
	s.click(`[data-action="export-download"]`)
	var saved []byte
	s.must(wait.Until("the download", func() (done bool, err error) {
		saved, err = os.ReadFile(filepath.Join(folder, cookiefile.EditorJSON.FileName("example.com")))
		return len(saved) > 0, err
	}))

	s.must(s.browser.EvalChrome("Services.cookies.removeAll()", nil))
	s.click(`[data-action="file-import"]`)
	s.see(`[data-action="file-paste"]`)
	s.must(s.panel.Eval(fmt.Sprintf(`Object.assign(document.querySelector('[data-action="file-paste"]'), { value: %q }).dispatchEvent(new Event("input"))`, saved), nil))
	s.click(`[data-action="file-read"]`)
	s.click(`[data-action="import"]`)
	s.see("h2", "The browser made 42 of 42 changes.")
	assert.ElementsMatch(t, cookies, s.wholeCookies())
	assert.Equal(t, header, s.header())
}
