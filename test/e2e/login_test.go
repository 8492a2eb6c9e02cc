package e2e

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/loginsite"
	"cookieclash/internal/rig/wait"
)

const (
	testAndPurge = purge + `[data-basis="test"]`
	// On a busy machine a page's first call can come too late to count as part of its load, and gets the other button.
	anyTest  = testAndPurge + `, button[data-action="repeat"]`
	cure     = "#cure"
	progress = "#progress"
	tries    = "table.tries tr"
)

// loginSession is a session with an app that checks logins.
type loginSession struct {
	*session
	server *loginsite.Site
}

func startLogin(t *testing.T) *loginSession {
	s := &loginSession{start(t), loginsite.Start()}
	t.Cleanup(s.server.Close)
	return s
}

// plant replaces the jar with cookies given as "name=value .example.com/path", so that no host is seen to set them.
func (s *loginSession) plant(cookies ...string) {
	s.Helper()
	s.must(s.tab.Call("Network.clearBrowserCookies", nil, nil))
	for _, cookie := range cookies {
		pair, scope, _ := strings.Cut(cookie, " ")
		name, value, _ := strings.Cut(pair, "=")
		domain, path, _ := strings.Cut(scope, "/")
		s.must(s.tab.Call("Network.setCookie", chromium.Params{"name": name, "value": value, "domain": domain, "path": "/" + path}, nil))
	}
}

// plantPair plants the API's own id, and after it the wide one, which the server reads.
func (s *loginSession) plantPair(own, wide string) {
	s.Helper()
	s.plant("id="+own+" api.example.com", "id="+wide+" .example.com")
}

// load opens the app's page, which makes one call.
func (s *loginSession) load(address string) {
	s.Helper()
	s.must(s.tab.Navigate(s.server.Caller(app, "GET", address)))
	s.must(s.tab.Eval("called", nil))
}

// reloadUntilPrompt reloads a page whose first call, which a promise stands for, came too late to count as part of its load.
func (s *session) reloadUntilPrompt(promise string) {
	s.Helper()
	const delay = `performance.getEntriesByType("resource").find((e) => e.initiatorType === "fetch").startTime -
		performance.getEntriesByType("navigation")[0].responseStart`
	s.must(wait.Until("a page that calls as it loads", func() (bool, error) {
		var milliseconds float64
		if err := s.tab.Eval(promise+".then(() => "+delay+")", &milliseconds); err != nil || milliseconds < 1000 {
			return true, err
		}
		s.Logf("the page's call came after %.0f ms", milliseconds)
		return false, s.tab.Reload()
	}))
}

// call makes the page send a request. The options are members of fetch's.
func (s *loginSession) call(address, options string) {
	s.Helper()
	s.must(s.tab.Eval("fetch("+chromium.Quote(s.server.URL(address))+`, { credentials: "include", `+options+` }).then((r) => r.text())`, nil))
}

func (s *loginSession) requests() []string { return loginsite.Lines(s.server.Take()) }

// shown is an address as the panel names it before a repeat.
func (s *loginSession) shown(address string) string {
	s.Helper()
	u, err := url.Parse(s.server.URL(address))
	s.must(err)
	return "GET " + u.Host + u.Path
}

// clickAndHold returns in the middle of the first try, whose rule is then in force.
func (s *loginSession) clickAndHold(button string) *loginsite.Held {
	s.Helper()
	held := s.clickAndHoldTo(button, "")
	s.seeRules("1")
	return held
}

// clickAndHoldTo returns while the server holds a request whose line has this ending.
func (s *loginSession) clickAndHoldTo(button, ending string) *loginsite.Held {
	s.Helper()
	s.see(button)
	s.server.Take()
	held := s.server.HoldNextTo(ending)
	s.click(button)
	s.must(held.Arrived())
	return held
}

func (s *loginSession) awaitJar(want ...string) {
	s.Helper()
	slices.Sort(want)
	s.must(wait.Until(fmt.Sprint("the jar to hold ", want), func() (bool, error) { return slices.Equal(want, slices.Sorted(slices.Values(s.jar()))), nil }))
}

func (s *loginSession) seeRules(count string) {
	s.Helper()
	s.waitInWorker("(await chrome.declarativeNetRequest.getSessionRules()).length === " + count)
}
