package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"time"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/story"
	"cookieclash/internal/rig/wait"
)

//go:embed panel.js
var panelScript string

// player has one tab for the histories, one that polls, and the full view of the first in a third.
// Unlike DevTools, the full view records nothing of a site that is not watched, so it can stay open.
type player struct {
	server               *httptest.Server
	app                  atomic.Pointer[app]
	browser              *chromium.Browser
	tab, otherTab, panel *chromium.Page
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
	if p.otherTab, err = p.browser.NewTab(); err != nil {
		return err
	}
	if p.tab, err = p.browser.NewTab(); err != nil {
		return err
	}
	// Every history then begins by a link from another site, the first too, so that one replayed alone goes the same way.
	if err := p.tab.Navigate("http://elsewhere.test/"); err != nil {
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
	return p.panel.Eval(fmt.Sprintf("window.soakPatience = %d;\n%s", wait.Patience.Milliseconds(), panelScript), nil)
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

// load runs a script that navigates, and gives the page's last request once the page has had its answer.
func (p *player) load(script string) (beacon string, err error) {
	// A button that wrongly loaded the page has left its beacon.
	select {
	case <-p.app.Load().finished:
	default:
	}
	if err := p.tab.Eval("void setTimeout(() => "+script+")", nil); err != nil {
		return "", err
	}
	select {
	case path := <-p.app.Load().finished:
		return p.app.Load().pageHost + path, nil
	case <-time.After(wait.Patience):
		return "", errors.New("gave up waiting for the page's last request")
	}
}

// poll has the second tab make one request, and waits for the answer.
func (p *player) poll() error {
	return p.otherTab.Eval(fmt.Sprintf("fetch(%q).then((r) => r.text())", pollPath), nil)
}

// settledJar lists the history's cookies as the browser reports them, at a time when no answer is on its way to change them.
func (p *player) settledJar() (jar []story.Cookie, err error) {
	a := p.app.Load()
	requests := func() int { return a.requests }
	err = wait.Until("the page to finish its requests", func() (bool, error) {
		before := inspect(a, requests)
		if err := p.tab.Eval("finished", nil); err != nil {
			return false, err
		}
		all, err := story.ChromiumCookies(p.browser)
		jar = where(all, func(c story.Cookie) bool { return strings.HasSuffix(c.Domain, a.site) })
		return inspect(a, requests) == before, err
	})
	return jar, err
}
