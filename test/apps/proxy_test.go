//go:build apps

package apps

import (
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"regexp"
	"strings"
	"sync"

	"cookieclash/internal/rig/story"
	"cookieclash/internal/rig/testsite"
)

// longValue matches what makes a token or an address too long to read in a log.
var longValue = regexp.MustCompile(`([\w%.|-]{40})[\w%.|-]{20,}`)

// proxy is ports 80 and 443 of every host. It ends TLS, as a real site's would, and changes no cookie.
type proxy struct {
	plain, secure *httptest.Server

	mutex sync.Mutex
	// ports has each host's app.
	ports   map[string]string
	traffic strings.Builder
}

func startProxy() *proxy {
	p := &proxy{ports: map[string]string{}}
	p.plain, p.secure = testsite.Listen(p)
	return p
}

func (p *proxy) close() {
	p.plain.Close()
	p.secure.Close()
}

func (p *proxy) listensOn() story.Ports {
	port := func(server *httptest.Server) int { return server.Listener.Addr().(*net.TCPAddr).Port }
	return story.Ports{HTTP: port(p.plain), HTTPS: port(p.secure)}
}

func (p *proxy) route(host, port string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.ports[host] = port
}

// reset forgets the apps, and gives the traffic that they had.
func (p *proxy) reset() (traffic string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	defer p.traffic.Reset()
	clear(p.ports)
	return longValue.ReplaceAllString(p.traffic.String(), "$1…")
}

func (p *proxy) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	p.mutex.Lock()
	port, known := p.ports[r.Host]
	p.mutex.Unlock()
	if !known {
		http.NotFound(w, r)
		return
	}
	(&httputil.ReverseProxy{
		Transport: &http.Transport{DisableKeepAlives: true},
		// A browser that leaves a page cancels its requests.
		ErrorLog: log.New(io.Discard, "", 0),
		Rewrite: func(request *httputil.ProxyRequest) {
			request.SetURL(&url.URL{Scheme: "http", Host: "127.0.0.1:" + port})
			request.SetXForwarded()
			request.Out.Host = r.Host
			request.Out.Header.Set("X-Forwarded-Port", "80")
			if r.TLS != nil {
				request.Out.Header.Set("X-Forwarded-Port", "443")
			}
		},
		ModifyResponse: p.record,
	}).ServeHTTP(w, r)
}

func (p *proxy) record(response *http.Response) error {
	request := response.Request
	if asset.MatchString(request.URL.Path) && response.Header.Get("Set-Cookie") == "" {
		return nil
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	fmt.Fprintf(&p.traffic, "%d %s %s://%s%s\n", response.StatusCode, request.Method, request.Header.Get("X-Forwarded-Proto"), request.Host, request.URL.RequestURI())
	for _, header := range []http.Header{request.Header, response.Header} {
		for _, name := range []string{"Cookie", "Location", "Set-Cookie"} {
			for _, value := range header.Values(name) {
				fmt.Fprintf(&p.traffic, "    %s: %s\n", name, value)
			}
		}
	}
	return nil
}

var asset = regexp.MustCompile(`\.(css|js|ico|png|gif|svg|woff2?)$|/load-(styles|scripts)\.php$`)
