package main

import (
	"context"
	_ "embed"
	"fmt"
	"strings"
	"time"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/testsite"
)

const (
	product    = "."
	emptyPanel = "test/bench/empty"
	listener   = "test/bench/listener"
	hearer     = "test/bench/hearer"
	storer     = "test/bench/storer"
	appHost    = "app.example.com"
)

//go:embed probe.js
var probeScript string

// session is a browser with one extension, or none, on a page of the app.
type session struct {
	*chromium.Browser
	site *testsite.Site
}

func start(extension string, cookies []chromium.Params) *session {
	s := &session{must(chromium.Launch(context.Background(), chromium.Options{Extension: extension, Timed: true})), testsite.Start()}
	check(s.Tab.Navigate(s.site.URL("http://" + appHost + "/")))
	s.plant(cookies)
	return s
}

func (s *session) close() {
	s.Close()
	s.site.Close()
}

func (s *session) plant(cookies []chromium.Params) {
	check(s.Call("Storage.setCookies", chromium.Params{"cookies": append([]chromium.Params{}, cookies...)}, nil))
}

func (s *session) post(address string) {
	check(s.Tab.Eval("fetch("+chromium.Quote(address)+`, { method: "POST", credentials: "include" }).then((r) => r.text())`, nil))
}

// settle lets the work of the last step end, so that it is not counted against the next.
func settle() { time.Sleep(1500 * time.Millisecond) }

// openPanel shows the panel, with probe.js in it.
func (s *session) openPanel() *chromium.Panel {
	panel := must(must(s.OpenDevTools(s.Tab)).ShowPanel())
	check(panel.WaitFor(`document.querySelector("body[data-ready]") || /^\d+ cookies$/.test(document.body?.innerText)`))
	check(panel.Eval("{"+probeScript+"}; 0", nil))
	return panel
}

func number(page *chromium.Page, script string) (value float64) {
	check(page.Eval(script, &value))
	return value
}

// timeInput starts one of probe.js's stopwatches, and then gives the input that it waits for.
func timeInput(panel *chromium.Panel, stopwatch string, input func() error) float64 {
	check(panel.Eval("window.timed = probe."+stopwatch+"; 0", nil))
	check(input())
	return number(panel.Page, "timed")
}

func action(name string) string { return `[data-action="` + name + `"]` }

// jar makes the app's own cookies, and a twin on the parent domain for some of them.
func jar(own, twins int) []chromium.Params {
	var cookies []chromium.Params
	for i := range twins {
		cookies = append(cookies, chromium.Params{"name": fmt.Sprint("own", i), "value": valueFor(-i - 1), "domain": ".example.com",
			"path": "/"})
	}
	for i := range own {
		cookies = append(cookies, chromium.Params{"name": fmt.Sprint("own", i), "value": valueFor(i), "url": "http://" + appHost + "/"})
	}
	return cookies
}

// elsewhere makes cookies on other sites, 30 on each.
func elsewhere(count int) []chromium.Params {
	cookies := make([]chromium.Params, count)
	for i := range cookies {
		cookies[i] = chromium.Params{"name": fmt.Sprint("other", i), "value": valueFor(i), "url": fmt.Sprintf("http://site%d.test/", i/30)}
	}
	return cookies
}

// valueFor is 32 bytes, like a session ID.
func valueFor(n int) string { return strings.Repeat(fmt.Sprintf("%08x", uint32(n+1)*2654435761), 4) }
