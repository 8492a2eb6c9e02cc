package e2e

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/loginsite"
	"cookieclash/internal/rig/wait"
)

// watchApp makes example.com watched as a user does, and closes DevTools.
func (s *session) watchApp() {
	s.Helper()
	s.visit(app)
	s.openPanel()
	s.waitInWorker(`(await chrome.storage.local.get("settings")).settings?.watched["example.com"]`)
	s.closeDevTools()
}

func (s *session) closeDevTools() {
	s.Helper()
	s.must(s.devtools.Close())
	s.devtools, s.panel = nil, nil
	s.waitInWorker(`(await chrome.storage.session.get("inspected")).inspected.length === 0`)
}

// waitInWorker lets go of the worker afterwards, since the browser never stops one that is being debugged.
func (s *session) waitInWorker(condition string) {
	s.Helper()
	worker := s.worker()
	defer worker.Detach()
	s.must(worker.WaitFor(condition))
}

// stored gives all that the extension has in "local" or "session" storage.
func (s *session) stored(area string) (all string) {
	s.Helper()
	worker := s.worker()
	defer worker.Detach()
	s.must(worker.Eval("chrome.storage."+area+".get().then(JSON.stringify)", &all))
	return all
}

func (s *session) waitStored(area, text string) {
	s.Helper()
	s.must(wait.Until(text+" in "+area+" storage", func() (bool, error) { return strings.Contains(s.stored(area), text), nil }))
}

func (s *session) waitForBadge(text string) {
	s.Helper()
	s.waitInWorker(`await chrome.action.getBadgeText({ tabId: (await chrome.tabs.query({ url: "*://app.example.com/*" }))[0].id }) === ` + chromium.Quote(text))
}

// widen has api.example.com move its cookie to the whole site, which only the traffic can show.
func (s *session) widen() {
	s.Helper()
	s.visit(api, "id="+secret+"-old; Max-Age=600")
	s.visit(api+"login/x7Token9", "id="+secret+"-new; Path=/; Domain=example.com; Max-Age=600")
}

func (s *session) seeWhoWidenedTheCookie() {
	s.Helper()
	s.visit(app)
	s.openPanel()
	s.see(`[data-conflict="id"] li:nth-child(2)`, "set by api.example.com")
}

func TestALoginInAnotherTabIsSeenWithDevToolsClosed(t *testing.T) {
	s := start(t)
	s.watchApp()
	first := s.tab
	var err error
	s.tab, err = s.browser.NewTab()
	s.must(err)
	s.widen()
	s.tab.Detach()
	s.tab = first
	s.seeWhoWidenedTheCookie()
	s.click(showTraffic)
	s.see(".exchange", "/login", "Stored on .example.com")
}

func TestRecordingSurvivesTheWorkerBeingStopped(t *testing.T) {
	s := start(t)
	s.watchApp()
	s.fetch(api, "id="+secret+"-old")
	s.waitStored("session", secret+"-old")
	s.stopWorker()
	s.fetch(api+"login", "id="+secret+"-new; Domain=example.com")
	s.waitStored("session", "/login")
	s.stopWorker()
	s.seeWhoWidenedTheCookie()
}

func TestWhoSetACookieSurvivesARestartWithNoValueOnDisk(t *testing.T) {
	profile := t.TempDir()
	options := chromium.Options{Extension: root, Flags: map[string]any{"user-data-dir": profile}}
	s := startWith(t, options)
	s.watchApp()
	s.widen()
	s.waitStored("local", "/login/...")
	assert.NotContains(t, s.stored("local"), secret)
	assert.NotContains(t, s.stored("local"), "x7Token9")
	s.must(s.browser.Quit())

	var err error
	s.browser, err = chromium.Launch(context.Background(), options)
	require.NoError(t, err)
	t.Cleanup(s.browser.Close)
	s.tab = s.browser.Tab
	assert.NotContains(t, s.stored("session"), "/login")
	s.seeWhoWidenedTheCookie()
}

func TestAnImageThatSetsACookieIsSeenWithDevToolsClosed(t *testing.T) {
	s := start(t)
	s.watchApp()
	const load = `new Promise((onerror) => Object.assign(new Image(), { onerror, src: %s })).then(() => 0)`
	s.run(load, "https://sso.test/from-the-page", "sso=1; SameSite=None; Secure; Partitioned")
	s.visit("https://other.test/")
	s.run(load, api+"to-the-site", "id=1; SameSite=None; Secure; Partitioned")
	s.waitStored("session", "/to-the-site")
	s.visit(app)
	s.openPanel()
	s.click(showTraffic)
	s.see(".exchange", "/from-the-page", "Stored on sso.test")
	s.see(".exchange", "/to-the-site", "Stored on api.example.com")
	s.seeCount(".exchange", 2)
}

func TestTheBadgeCountsProblemsOfWatchedSitesOnly(t *testing.T) {
	s := start(t)
	s.watchApp()
	s.fetch(dev, "session=wide; Domain=example.com")
	s.clash("id")
	s.refused("POST", api+"orders")
	s.waitForBadge("1")
	s.openPanel()
	s.click("details.notes > summary")
	s.see(`[data-finding="wide-scope"]`, "session")
	s.click(deleteWide)
	s.waitForBadge("")
	s.click(undo)
	s.waitForBadge("1")
	s.click(action("watch"))
	s.waitForBadge("")
}

func TestNothingIsKeptAboutOtherSites(t *testing.T) {
	s := start(t)
	s.watchApp()
	s.visit("https://bank.test/account", "bank="+secret)
	s.run(`fetch(%s).then((r) => r.text())`, "https://bank.test/api", "more="+secret)
	// A login that passes through another site, and a call that the watched page makes.
	s.visit(app)
	s.must(s.tab.Eval("location.assign("+chromium.Quote(s.site.URL("https://idp.test/", "idp="+secret))+")", nil))
	s.must(s.tab.WaitFor(`location.host.startsWith("idp.test")`))
	s.visit(app)
	s.fetch("https://called.test/", "called=1; SameSite=None; Secure")
	s.fetch(api+"last", "last=1")
	s.waitStored("local", `"last`)
	assert.Contains(t, s.stored("session"), "called.test")
	assert.NotContains(t, s.stored("local"), "called")
	assert.NotRegexp(t, "bank|idp|"+secret, s.stored("session")+s.stored("local"))

	// An inspected tab is recorded only until DevTools closes.
	s.openDevTools()
	s.visit("https://bank.test/inspected")
	s.waitStored("session", "bank.test")
	s.closeDevTools()
	s.must(wait.Until("the inspected site to go", func() (bool, error) { return !strings.Contains(s.stored("session"), "bank"), nil }))

	s.visit(app)
	s.openPanel()
	s.click(action("watch"))
	s.closeDevTools()
	s.must(wait.Until("the site to be forgotten", func() (bool, error) {
		return !strings.Contains(s.stored("session")+s.stored("local"), "api.example.com"), nil
	}))
}

func TestAPrivateWindowIsKeptApartAndLeavesNothing(t *testing.T) {
	s := start(t)
	s.watchApp()
	worker := s.worker()
	var window int
	s.must(worker.Eval(fmt.Sprintf(`chrome.windows.create({ incognito: true, url: %s }).then((w) => w.id)`,
		chromium.Quote(s.site.URL(api+"private", "hidden="+secret))), &window))
	s.waitStored("session", "/private")
	s.fetch(api+"last", "last=1")
	s.waitStored("local", `"last`)
	assert.NotRegexp(t, "private|hidden", s.stored("local"))
	s.openPanel()
	s.click(showTraffic)
	s.see(".exchange", "/last")
	assert.NotContains(t, s.text("#exchanges"), "/private")
	s.must(worker.Eval(fmt.Sprintf("chrome.windows.remove(%d)", window), nil))
	s.must(wait.Until("the private records to go", func() (bool, error) { return !strings.Contains(s.stored("session"), secret), nil }))
}

func TestTheJournalStaysWithinItsRoomAndYieldsToUndo(t *testing.T) {
	s := start(t)
	s.watchApp()
	s.widen()
	s.visit(app, "a="+strings.Repeat("a", 4000), "b="+strings.Repeat("b", 4000))
	s.run(`(async () => { for (let i = 0; i < 300; i++) await fetch(%s + i); await fetch("/last") })()`, app+"flood")
	s.waitStored("session", "/last")
	assert.Less(t, len(s.stored("session")), 1_000_000, "2.4 MB of headers were sent")
	s.seeWhoWidenedTheCookie()
	s.eval(`(async () => {
		for (let size = 1 << 20, i = 0; size > 50; i++) await chrome.storage.session.set({ ["filler" + i]: "x".repeat(size) }).catch(() => (size >>= 1));
	})()`, nil)
	s.click(deleteWide)
	s.see(notice, "Deleted 1 cookie")
	s.click(undo)
	s.see(notice, "Restored 1 cookie")
}

func TestRoutinePollsWakeNothingYetAChangedAnswerReachesEveryTabsBadge(t *testing.T) {
	s := start(t)
	login := loginsite.Start()
	defer login.Close()
	s.watchApp()
	s.visit(api+"login", "id=good; Path=/; HttpOnly; SameSite=Lax")
	s.visit(app)
	s.must(s.browser.Call("Target.createTarget", chromium.Params{"url": s.site.URL(app), "background": true}, nil))
	worker := s.worker()
	defer worker.Detach()
	s.must(worker.WaitFor(`(await chrome.tabs.query({ url: "*://app.example.com/*", status: "complete" })).length === 2`))
	poll := func(times int, credentials string) {
		s.must(s.tab.Eval(fmt.Sprintf(`(async () => { for (let i = 0; i < %d; i++) await fetch(%s + "?t=" + i, { credentials: %q }) })()`,
			times, chromium.Quote(login.URL(api+"me")), credentials), nil))
	}
	// The badge plans its work by a timer, and only news sets that.
	s.must(worker.Eval(`{
		const real = setTimeout;
		globalThis.plans = 0;
		globalThis.setTimeout = (work, ...rest) => (work.name === "plan" && plans++, real(work, ...rest));
	}`, nil))
	poll(200, "include")
	s.must(worker.WaitFor(`JSON.stringify(await chrome.storage.session.get()).includes("t=199")`))
	var plans int
	s.must(worker.Eval("plans", &plans))
	assert.Less(t, plans, 20, "200 like polls")
	assert.Positive(t, plans, "the first few are news")

	poll(1, "omit")
	s.must(worker.WaitFor(`(await Promise.all((await chrome.tabs.query({ url: "*://app.example.com/*" }))
		.map(({ id }) => chrome.action.getBadgeText({ tabId: id })))).join() === "1,1"`))
}
