package main

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"path"
	"slices"
	"strings"
	"sync"

	"cookieclash/internal/rig/deploy"
	"cookieclash/internal/rig/story"
	"cookieclash/internal/rig/testsite"
	"cookieclash/test/proving/apps"
)

// sibling is another host of the apps' site.
const sibling = "staging." + apps.Domain

// proxy is ports 80 and 443 of every host. It ends TLS, and tampers with the traffic of the apps' own site.
type proxy struct {
	plain, secure *httptest.Server

	// mutex is held while a tampering's function runs.
	mutex     sync.Mutex
	behind    map[string]string
	tampering tampering
	// siblingSets are the lines with which the sibling answers.
	siblingSets []string
}

// tampering is what the proxy does to traffic. Any of its functions may be nil.
type tampering struct {
	// request alters one on its way in, and may answer it in the app's place.
	request  func(*http.Request) *http.Response
	response func(*http.Response)
}

func startProxy() *proxy {
	p := &proxy{}
	p.plain, p.secure = testsite.Listen(p)
	return p
}

func (p *proxy) close() {
	for _, server := range []*httptest.Server{p.plain, p.secure} {
		server.CloseClientConnections()
		server.Close()
	}
}

func (p *proxy) ports() story.Ports {
	port := func(server *httptest.Server) int { return server.Listener.Addr().(*net.TCPAddr).Port }
	return story.Ports{HTTP: port(p.plain), HTTPS: port(p.secure)}
}

// locked runs a function that shares state with a tampering.
func (p *proxy) locked(do func()) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	do()
}

func (p *proxy) route(ports map[string]string) { p.locked(func() { p.behind = ports }) }

func (p *proxy) tamper(t tampering) { p.locked(func() { p.tampering = t }) }

func (p *proxy) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var port string
	var t tampering
	p.locked(func() { port, t = p.behind[r.Host], p.tampering })
	switch {
	case r.Host == sibling:
		p.locked(func() { w.Header()["Set-Cookie"] = p.siblingSets })
		// A browser that has hung up needs no page.
		_, _ = io.WriteString(w, `<!doctype html><title>Staging</title><link rel="icon" href="data:,"><h1>Staging</h1>`)
	case port == "":
		http.NotFound(w, r)
	default:
		forward := deploy.Forward("http", port)
		if strings.HasSuffix("."+r.Host, "."+apps.Domain) {
			p.interpose(forward, t)
		}
		forward.ServeHTTP(w, r)
	}
}

type roundTripper func(*http.Request) (*http.Response, error)

func (f roundTripper) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

func (p *proxy) interpose(forward *httputil.ReverseProxy, t tampering) {
	app := forward.Transport
	forward.Transport = roundTripper(func(r *http.Request) (answer *http.Response, err error) {
		if t.request != nil {
			p.locked(func() { answer = t.request(r) }) //nolint:bodyclose // The reverse proxy closes it.
		}
		if answer != nil {
			return answer, nil
		}
		if answer, err = app.RoundTrip(r); err == nil && t.response != nil {
			p.locked(func() { t.response(answer) })
		}
		return answer, err
	})
}

// isAsset goes by the name too, since a browser does not say over http what a request is for.
func isAsset(r *http.Request) bool {
	return slices.Contains([]string{"image", "script", "style", "font", "manifest"}, r.Header.Get("Sec-Fetch-Dest")) ||
		slices.Contains([]string{".css", ".js", ".ico", ".png", ".svg", ".woff", ".woff2"}, path.Ext(r.URL.Path))
}
