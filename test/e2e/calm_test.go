package e2e

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/cookietest"
)

const worst = ".site > article:first-of-type"

// docks are the sizes of a panel docked right and below.
var docks = [][2]int{{400, 640}, {550, 640}, {1000, 300}}

// startBusy opens the panel on a PHP site with 40 cookies, 3 problems, 2 harmless conflicts and some notes.
func startBusy(t *testing.T) *loginSession {
	s := startLogin(t)
	token := func(user int, issuer string) string {
		return cookietest.JWT(fmt.Sprintf(`{"sub":"%d","iss":%q,"exp":%d}`, user, issuer, time.Now().Add(15*time.Minute).Unix()))
	}
	cookies := []string{
		"access_token=" + token(7, "local") + " api.example.com", "access_token=" + token(91, "dev") + " .example.com",
		"_ga=GA1.3.1 api.example.com", "_ga=GA1.2.2 .example.com", "theme=dark app.example.com", "theme=light .example.com",
		"PHPSESSID=8f14e45fceea167a .example.com", "sso_session=c9f0f895 .example.com", "auth_hint=45c48cce .example.com", "remember_token=d3d94468 .example.com",
		"shop_session=6512bd43 app.example.com/shop", "admin_session=c20ad4d7 app.example.com/admin",
	}
	for i := len(cookies); i < 40; i++ {
		cookies = append(cookies, fmt.Sprintf("%s_%d=%x app.example.com", []string{"experiment", "banner_dismissed", "layout"}[i%3], i, i*987654321))
	}
	s.plant(cookies...)
	s.visit(app)
	s.openPanel()
	s.load(api + "me")
	s.reloadUntilPrompt("called")
	s.fetch(app+"checkout", "shop_session=; Max-Age=0")
	s.fetch(app+"region", "admin_session=; Max-Age=0", "region=1; Domain=api.example.com")
	s.call(api+"me", "")
	s.see(action("show-conflicts"), "Diagnosis 3")
	s.see(action("show-cookies"), "Cookies 40")
	s.see(".notes > summary", "notes")
	s.see(answer("problem"), "got 401: access_token arrives twice")
	s.see(testAndPurge)
	return s
}

// useTheme goes through the system's preference, which DevTools follows and passes on.
func (s *session) useTheme(theme string) {
	s.Helper()
	s.must(s.panel.Window().Call("Emulation.setEmulatedMedia", chromium.Params{"features": []chromium.Params{{"name": "prefers-color-scheme", "value": theme}}}, nil))
	s.must(s.panel.WaitFor(fmt.Sprintf(`(getComputedStyle(document.body).backgroundColor === "rgb(255, 255, 255)") === %t`, theme == "light")))
}

// unfold opens a finding or a conflict, unless it is open.
func (s *session) unfold(entry string) {
	s.Helper()
	s.see(entry)
	var folded bool
	s.must(s.panel.Eval(fmt.Sprintf("Boolean(document.querySelector(%q))", entry+` [aria-expanded="false"]`), &folded))
	if folded {
		s.click(entry + ` [data-action="unfold"]`)
	}
	s.see(entry + ` [aria-expanded="true"]`)
}

// assertInSight checks that each element lies wholly within the view, unscrolled.
func (s *session) assertInSight(look string, selectors ...string) {
	s.Helper()
	var hidden []string
	s.eval(`{
		const main = document.querySelector("main");
		main.scrollTop = 0;
		const floor = Math.min(main.getBoundingClientRect().bottom, innerHeight) + 1;
		`+chromium.Quote(selectors)+`.map((selector) => [selector, document.querySelector(selector).getBoundingClientRect()])
			.filter(([, box]) => !box.height || box.bottom > floor).map(([selector, box]) => selector + " ends at " + box.bottom + " of " + floor);
	}`, &hidden)
	assert.Empty(s, hidden, look)
}

func (s *session) height(selector string) (pixels int) {
	s.Helper()
	s.eval("document.querySelector("+chromium.Quote(selector)+").offsetHeight", &pixels)
	return pixels
}

// inEachDock photographs a view and runs a check, light and dark.
func (s *session) inEachDock(view string, check func(look string)) {
	s.Helper()
	for _, theme := range []string{"dark", "light"} {
		s.useTheme(theme)
		for _, dock := range docks {
			look := fmt.Sprintf("busy-%s-%s-%dx%d", view, theme, dock[0], dock[1])
			s.resize(dock[0], dock[1])
			s.assertNoSidewaysScroll(look)
			check(look)
			s.photograph(look)
		}
	}
}

func TestABusySiteShowsWhatMattersInEachViewUnscrolled(t *testing.T) {
	s := startBusy(t)
	s.inEachDock("diagnosis", func(look string) { s.assertInSight(look, "[data-answer]", purge, purge+" + p", worst+" "+deleteWide) })

	s.resize(400, 300)
	s.assertInSight("both narrow and low", "[data-answer]", purge, purge+" + p")
	s.resize(1000, 300)
	assert.LessOrEqual(t, s.height(".member"), 24, "a member is one line")
	s.resize(400, 640)
	const missed = `[data-finding="missed-deletion"]`
	s.assertInSight("all three problems", worst, missed, missed+" ~ "+missed)
	assert.NotContains(t, s.text("main"), "Set-Cookie", "a lesser problem's change is folded")

	s.unfold(worst)
	s.see(worst, "Cookie: access_token=", "signature not checked")
	s.click(missed + " " + action("unfold"))
	s.see(missed, "Set-Cookie: ", "_session=", "Show the request")
	s.click(".notes > summary")
	s.resize(500, 1100)
	s.photograph("busy-unfolded")

	for view, first := range map[string]string{"cookies": "tbody tr", "traffic": ".exchange", "try": "#try-what-if h2", "files": action("file-paste")} {
		s.click(action("show-" + view))
		s.see("main#" + view)
		s.inEachDock(view, func(look string) { s.assertInSight(look, first) })
	}
}

func TestABusySitesWorstProblemHasAShortFixAndCanBeIgnored(t *testing.T) {
	s := startBusy(t)
	const fix = worst + ` [data-action="fix"]`
	s.click(fix + " summary")
	s.see(fix, "Guess: PHP?", "function delete_old_cookies")
	for _, stranger := range []string{"Django", "app.example.com"} {
		assert.NotContains(t, s.text(fix+" :is(p, li, pre)"), stranger)
	}
	for _, width := range []int{400, 550} {
		s.resize(width, 640)
		s.eval("document.querySelector("+chromium.Quote(fix)+`).scrollIntoView({ container: "nearest" })`, nil)
		s.photograph(fmt.Sprint("busy-fix-", width))
		assert.LessOrEqual(t, s.height(fix), s.height("main"), "at %d px", width)
	}

	s.resize(450, 640)
	s.unfold(worst)
	s.click(worst + " " + action("ignore"))
	s.see(action("show-conflicts"), "Diagnosis 2")
	s.seeCount(`[data-conflict="access_token"], `+purge, 0)
	s.click(action("ignored-findings") + " summary")
	s.see(action("ignored-findings"), "duplicate:access_token", "on example.com")
	s.photograph("busy-ignored")
	s.click(action("stop-ignoring"))
	s.see(`[data-conflict="access_token"]`)
	s.seeCount(action("ignored-findings"), 0)
}

func TestABusySitesPopupShowsItsAnswerUnscrolled(t *testing.T) {
	s := startBusy(t)
	s.must(s.devtools.Close())
	s.openPopup()
	s.see(testAndPurge)
	for _, theme := range strings.Fields("light dark") {
		s.useTheme(theme)
		// The browser sizes the popup a moment after it is drawn, and rounds down.
		s.must(s.panel.WaitFor("innerHeight + 1 >= document.body.offsetHeight"))
		s.assertInSight(theme, "[data-answer]", purge, purge+" + p")
		s.photograph("busy-popup-" + theme)
	}
}
