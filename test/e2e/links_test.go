package e2e

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"testing"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/testsite"
)

// seeInDevTools waits for an element of DevTools itself, which lies under shadow roots, to hold some text.
func (s *session) seeInDevTools(selector, text string) {
	s.Helper()
	s.must(s.devtools.WaitFor(fmt.Sprintf(`(function holds(root) {
		return [...root.querySelectorAll("*")].some((e) => (e.matches(%s) && e.checkVisibility() && e.textContent.includes(%s)) || (e.shadowRoot && holds(e.shadowRoot)));
	})(document)`, chromium.Quote(selector), chromium.Quote(text))))
}

func TestLinksLeadToNetworkAndSources(t *testing.T) {
	s := startTracing(t)
	plain, secure := testsite.Listen(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/login" {
			w.Header().Set("Set-Cookie", "id=1")
		}
		fmt.Fprint(w, "<!doctype html><script>function logIn() {\ndocument.cookie = 'written=1';\nreturn fetch('/login?next=1').then((r) => r.text());\n}</script>")
	}))
	t.Cleanup(plain.Close)
	t.Cleanup(secure.Close)
	s.openPanel()
	s.must(s.tab.Navigate(testsite.WithPort(app+"page.html", plain, secure)))
	s.must(s.tab.Eval("logIn()", nil))
	s.click(showTraffic)
	s.see(".exchange", "/login", "page.html:3")
	s.see(".exchange", "written=", "page.html:2")
	// The mouse can miss a panel that has only just been shown again.
	press := func(link string) { s.eval("document.querySelector("+chromium.Quote(link)+").click()", nil) }
	follow := func(link, selector, text, picture string) {
		s.Helper()
		press(link)
		s.seeInDevTools(selector, text)
		if picture != "" {
			s.photographDevTools(picture)
		}
		s.showPanel()
	}
	follow(`.exchange:nth-child(1) [data-action="show-source"]`, ".cm-highlightedLine", "return fetch", "link-sources")
	follow(`.exchange:nth-child(2) [data-action="show-source"]`, ".cm-highlightedLine", "written=1", "")
	follow(`[data-action="show-network"]`, ".network-log-grid td", "login?next=1", "link-network")

	s.visit(dev)
	press(`[data-action="show-source"]`)
	s.see(notice, "the page has not loaded that file")
}

// photographDevTools is photograph for when the panel is hidden, and so gets no frames.
func (s *session) photographDevTools(name string) {
	s.Helper()
	if folder := os.Getenv("PICTURES"); folder != "" {
		picture, err := s.devtools.Screenshot()
		s.must(err)
		s.must(os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o644))
	}
}
