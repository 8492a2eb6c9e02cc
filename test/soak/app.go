package main

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync/atomic"
)

const (
	guardedPath = "/app/account"
	// beaconPath is the page's last request. It sets a cookie, so that the panel lists it.
	beaconPath = "/beacon"
)

// app is the server of one history. The responses are a chain of redirects that ends on the page.
type app struct {
	*history
	// judged and denied tell of the latest request that needed the login.
	judged, denied atomic.Bool
	// finished gets the beacon.
	finished chan struct{}
}

func (h *history) guarded() string { return "http://" + h.host + guardedPath }

func (h *history) page() string {
	switch {
	case h.isPage:
		return h.guarded()
	case h.way == unrepeatable:
		return "http://" + h.pageHost + "/app/welcome?code=once"
	default:
		return "http://" + h.pageHost + "/app/home"
	}
}

// step is the address of a response, or of the page after the last.
func (h *history) step(i int) string {
	if i == len(h.responses) {
		return h.page()
	}
	return "http://" + h.responses[i].host + h.responses[i].path + "?step=" + strconv.Itoa(i)
}

// call is a script that asks for the guarded address. A POST leaves the panel nothing to repeat.
func (h *history) call() string {
	method := http.MethodPost
	if h.way == recorded {
		method = http.MethodGet
	}
	return fmt.Sprintf(`fetch(%q, { method: %q, credentials: "include" }).then((r) => r.text())`, h.guarded(), method)
}

func (a *app) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Cache-Control", "no-store")
	header.Set("Content-Type", "text/html")
	header.Set("Access-Control-Allow-Origin", r.Header.Get("Origin"))
	header.Set("Access-Control-Allow-Credentials", "true")
	switch step, err := strconv.Atoi(r.FormValue("step")); {
	case err == nil:
		for _, c := range a.responses[step].cookies {
			header.Add("Set-Cookie", c.line())
		}
		http.Redirect(w, r, a.step(step+1), http.StatusFound)
	case r.URL.Path == beaconPath:
		header.Add("Set-Cookie", "visits=1; Path=/")
		select {
		case a.finished <- struct{}{}:
		default:
		}
	case r.URL.Path == guardedPath:
		a.guard(w, r)
	default:
		a.write(w, "Welcome")
	}
}

func (a *app) guard(w http.ResponseWriter, r *http.Request) {
	accepted, anonymous := a.check(r)
	a.denied.Store(!accepted)
	isFirst := !a.judged.Swap(true)
	text := "Please log in"
	switch {
	case accepted:
		text = "Your account"
	case a.denial == byStatus:
		w.WriteHeader(http.StatusUnauthorized)
	// A redirect would take the tab off the address. Staying stands for a tab that was opened before the fault.
	case a.denial == byRedirect && (a.way != repeatable || !isFirst):
		http.Redirect(w, r, "/login?next="+guardedPath, http.StatusFound)
		return
	case a.denial == byTwoBodies && !anonymous:
		text = "Your session has expired"
	}
	if a.denial == byNoisyBody {
		text += " " + rand.Text()
	}
	a.write(w, text)
}

// check reads the cookies as a framework does, and joins chunks until one is missing.
func (a *app) check(r *http.Request) (accepted, anonymous bool) {
	read := map[string]string{}
	for _, c := range r.Cookies() {
		if _, repeated := read[c.Name]; !repeated || a.readsLast {
			read[c.Name] = c.Value
		}
	}
	accepted, anonymous = true, true
	for name, want := range a.needs {
		parts := []string{read[name]}
		for i := 0; read[name+"."+strconv.Itoa(i)] != ""; i++ {
			parts = append(parts, read[name+"."+strconv.Itoa(i)])
		}
		value := strings.Join(parts, "")
		accepted, anonymous = accepted && value == want, anonymous && value == ""
	}
	return accepted, anonymous
}

func (a *app) write(w http.ResponseWriter, text string) {
	call := a.call()
	if a.isPage {
		call = "Promise.resolve()"
	}
	fmt.Fprintf(w, `<!doctype html><link rel="icon" href="data:,"><!-- %s -->
<script>var finished = %s.then(() => fetch(%q, { method: "POST" })).then((r) => r.text())</script>`, text, call, beaconPath)
}
