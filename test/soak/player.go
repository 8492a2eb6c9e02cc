package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/story"
	"cookieclash/internal/rig/wait"
)

//go:embed panel.js
var panelScript string

// player has one tab for the histories, and the full view of it in another.
// Unlike DevTools, the full view records nothing of a site that is not watched, so it can stay open.
type player struct {
	server     *httptest.Server
	app        atomic.Pointer[app]
	browser    *chromium.Browser
	tab, panel *chromium.Page
}

func launch(ctx context.Context) (p *player, err error) {
	p = &player{}
	p.server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if a := p.app.Load(); a != nil && strings.HasSuffix(r.Host, a.site) {
			a.ServeHTTP(w, r)
		}
	}))
	p.browser, err = chromium.Launch(ctx, chromium.Options{Extension: ".", Flags: map[string]any{
		"host-resolver-rules": fmt.Sprintf("MAP *.test:80 %s, MAP * ~NOTFOUND", p.server.Listener.Addr()),
		// A process for each site would take most of the time.
		"disable-site-isolation-trials": true,
		"disable-features":              "Translate,HttpsUpgrades,BackForwardCache,ProactivelySwapBrowsingInstance,RenderDocument,OriginKeyedProcessesByDefault",
	}})
	if err != nil {
		p.server.Close()
		return nil, err
	}
	if err := p.openPanel(); err != nil {
		p.close()
		return nil, err
	}
	return p, nil
}

func (p *player) close() {
	p.browser.Close()
	p.server.Close()
}

func (p *player) openPanel() (err error) {
	p.panel = p.browser.Tab
	address := "chrome-extension://" + p.browser.ExtensionID + "/panel/panel.html"
	if err := p.panel.Navigate(address); err != nil {
		return err
	}
	if p.tab, err = p.browser.NewTab(); err != nil {
		return err
	}
	var id int
	if err := p.panel.Eval(`chrome.tabs.query({}).then((tabs) => Math.max(...tabs.map((tab) => tab.id)))`, &id); err != nil {
		return err
	}
	if err := p.panel.Navigate(fmt.Sprint(address, "?tab=", id)); err != nil {
		return err
	}
	if err := p.panel.WaitFor(`document.querySelector("body[data-ready]")`); err != nil {
		return err
	}
	return p.panel.Eval(panelScript, nil)
}

// prepare empties the jar, and watches just the sites that are to be recorded.
func (p *player) prepare(histories []*history) error {
	var watched []string
	for _, h := range histories {
		if h.way == recorded {
			watched = append(watched, h.site)
		}
	}
	if err := p.browser.Call("Storage.clearCookies", chromium.Params{}, nil); err != nil {
		return err
	}
	return story.Watch(p.panel, watched)
}

func (p *player) play(h *history) (o outcome, err error) {
	a := &app{history: h, finished: make(chan struct{}, 1)}
	if err := p.logIn(a); err != nil {
		return o, err
	}
	o.wasBroken = a.denied.Load()
	before, err := p.jar(h)
	if err != nil {
		return o, err
	}
	plan := map[string]any{"site": h.site, "cookies": len(before), "patience": wait.Patience.Milliseconds()}
	if h.way == recorded {
		plan["lastRequest"] = h.pageHost + beaconPath
	}
	if err := p.panel.Eval("soak("+chromium.Quote(plan)+")", &o.click); err != nil {
		return o, err
	}
	after, err := p.jar(h)
	if err != nil {
		return o, err
	}
	for _, c := range before {
		if !slices.Contains(after, c) {
			o.deleted = append(o.deleted, h.roleOf(c))
		}
	}
	if o.wasBroken && len(o.deleted) > 0 {
		err = p.tab.Eval(h.call(), nil)
		o.cured = !a.denied.Load()
	}
	return o, err
}

// logIn returns once the page has had the answer to its last request.
func (p *player) logIn(a *app) error {
	p.app.Store(a)
	// A typed address would get a new process.
	if err := p.tab.Eval("void setTimeout(() => location.replace("+chromium.Quote(a.step(0))+"))", nil); err != nil {
		return err
	}
	select {
	case <-a.finished:
		return p.tab.Eval("finished", nil)
	case <-time.After(wait.Patience):
		return errors.New("gave up waiting for the page's last request")
	}
}

// jar lists a history's cookies as the browser reports them, with no help from the extension.
func (p *player) jar(h *history) ([]story.Cookie, error) {
	cookies, err := story.ChromiumCookies(p.browser)
	return slices.DeleteFunc(cookies, func(c story.Cookie) bool { return !strings.HasSuffix(c.Domain, h.site) }), err
}
