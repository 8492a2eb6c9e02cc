package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/runtime"
	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/wait"
)

const secret = "s3cr3t"

// useEverything takes cookies whose values hold the secret through every view, a refusal and a panic.
func (s *session) useEverything() {
	s.Helper()
	s.visit(app)
	s.openPanel()
	s.fetch(api, "id="+secret+"-good", "kept="+secret, "refused="+secret+"; Domain=com")
	s.fetch(dev, "id="+secret+"-stale; Domain=example.com")
	s.chooseServer("D")
	s.unfold(`[data-conflict="id"]`)
	s.click(`[data-conflict="id"] [data-action="fix"] summary`)
	s.click(action("copy-report"))
	s.click(showTraffic)
	s.click(action("show-try"))
	s.fill(action("try-lines"), "tried="+secret)
	s.click(action("show-cookies"))
	s.click(row(2) + action("open"))
	s.click(action("protect"))
	s.see(row(2), "protected")
	s.click(action("show-files"))
	s.click(action("file-import"))
	s.fill(action("file-paste"), "Cookie: imported="+secret)
	s.click(action("file-read"))
	s.click(action("import"))
	s.see("h2", "The browser made 1 of 1")
	s.click(action("show-conflicts"))
	s.panicAfterNextWrite(secret)
	s.click(deleteWide)
	s.click("#failure button")
	s.click(undo)
	s.see(notice, "Restored 1 cookie")
}

// consoleOf gives all that a page has logged or thrown, up to a last line that proves the listening.
func (s *session) consoleOf(page *chromium.Page) string {
	s.Helper()
	var mutex sync.Mutex
	var logged strings.Builder
	s.must(page.Listen(func(event any) {
		switch event.(type) {
		case *runtime.EventConsoleAPICalled, *runtime.EventExceptionThrown, *log.EventEntryAdded:
			mutex.Lock()
			defer mutex.Unlock()
			logged.WriteString(chromium.Quote(event))
		}
	}))
	s.must(page.Eval(`console.log("last line")`, nil))
	// Enabling a domain replays its earlier messages.
	for _, method := range []string{"Log.disable", "Log.enable", "Runtime.disable", "Runtime.enable"} {
		s.must(page.Call(method, nil, nil))
	}
	var text string
	s.must(wait.Until("the replayed console", func() (bool, error) {
		mutex.Lock()
		defer mutex.Unlock()
		text = logged.String()
		return strings.Count(text, "last line") == 2, nil
	}))
	return text
}

func TestNoValueReachesDiskOrTheConsole(t *testing.T) {
	s := start(t)
	// Attached first, or it would go idle and take its console with it.
	worker := s.worker()
	s.useEverything()
	var local, session string
	s.eval(`chrome.storage.local.get().then((all) => JSON.stringify([all, localStorage, sessionStorage]))`, &local)
	s.eval(`chrome.storage.session.get().then(JSON.stringify)`, &session)
	assert.Contains(t, local, `"kept"`)
	assert.NotContains(t, local, secret)
	assert.Contains(t, session, secret, "undo keeps values, in memory")

	devtoolsPage, err := s.devtools.Frame("/devtools.html")
	s.must(err)
	for _, page := range []*chromium.Page{s.panel.Page, devtoolsPage, worker} {
		assert.NotContains(t, s.consoleOf(page), secret)
	}
}

func TestTheExtensionSendsNothingWithoutAClick(t *testing.T) {
	netLog := filepath.Join(t.TempDir(), "net.json")
	s := startWith(t, chromium.Options{Extension: root, Flags: map[string]any{"log-net-log": netLog}})
	s.useEverything()

	// A test is on offer, but is not clicked.
	s.refused("GET", api+"me")
	s.see(action("repeat"))

	// A planted request shows that the log would have caught one.
	s.eval("fetch("+chromium.Quote(s.site.URL(api+"planted"))+").then((r) => r.text())", nil)
	var fromExtension []string
	s.must(wait.Until("the planted request", func() (bool, error) {
		// The log is written in batches, which more traffic completes.
		s.fetch(app)
		text, err := os.ReadFile(netLog)
		fromExtension = slices.DeleteFunc(strings.Split(string(text), "\n"), func(event string) bool {
			return !strings.Contains(event, `"initiator":"chrome-extension://`+s.browser.ExtensionID) || !strings.HasSuffix(event, "},")
		})
		return len(fromExtension) > 0, err
	}))
	for _, event := range fromExtension {
		assert.Contains(t, event, "/planted")
	}
}
