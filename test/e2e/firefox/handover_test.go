package firefox_test

import "testing"

func TestAPanelThatIsLoadedAnewKeepsItsTraffic(t *testing.T) {
	for name, loadAnew := range map[string]func(*session) error{
		"its frame is reloaded":        func(s *session) error { return s.panel.Eval(`void setTimeout(() => location.reload())`, nil) },
		"DevTools is docked elsewhere": func(s *session) error { return s.browser.DockDevTools("right") },
	} {
		t.Run(name, func(t *testing.T) {
			s := start(t, nil)
			s.clash("stale")
			s.openPanel()
			s.fetch(api+"before", "theme=dark")
			s.must(s.panel.Eval(`void (document.body.id = "old")`, nil))
			s.must(loadAnew(s))
			s.see(`body[data-ready]:not(#old) [data-conflict="id"]`, "good", "stale")
			s.fetch(api+"after", "theme=; Max-Age=0")
			s.click(`[data-action="show-traffic"]`)
			s.see("#exchanges", "/before", "/after")
		})
	}
}
