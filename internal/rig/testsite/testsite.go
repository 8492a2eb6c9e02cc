// Package testsite is a loopback server for any test host. It sends the
// Set-Cookie lines that it is asked for and remembers what it received.
package testsite

import (
	"crypto/sha1"
	"encoding/base64"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
)

// Site listens for http and for https.
type Site struct {
	plain, secure *httptest.Server
	mutex         sync.Mutex
	received      map[string]string
}

// Start starts a site.
func Start() *Site {
	s := &Site{received: map[string]string{}}
	s.plain, s.secure = Listen(s)
	return s
}

// Listen serves a handler on loopback over http and https.
func Listen(handler http.Handler) (plain, secure *httptest.Server) {
	secure = httptest.NewUnstartedServer(handler)
	// Browsers drop their first handshake with an untrusted certificate.
	secure.Config.ErrorLog = log.New(io.Discard, "", 0)
	secure.StartTLS()
	return httptest.NewServer(handler), secure
}

// WithPort adds a server's port to an address that has none.
func WithPort(address string, plain, secure *httptest.Server) string {
	scheme, rest, _ := strings.Cut(address, "://")
	host, path, _ := strings.Cut(rest, "/")
	server := plain
	if scheme == "https" {
		server = secure
	}
	_, port, _ := net.SplitHostPort(server.Listener.Addr().String())
	return scheme + "://" + host + ":" + port + "/" + path
}

// Close stops the site.
func (s *Site) Close() {
	s.plain.Close()
	s.secure.Close()
}

// URL gives the real address for one such as "https://api.example.com/x",
// whose response will hold the given Set-Cookie lines.
func (s *Site) URL(address string, setCookie ...string) string {
	return WithPort(address, s.plain, s.secure) + "?" + url.Values{"set": setCookie}.Encode()
}

// Redirect makes an address from URL redirect to another.
func Redirect(from, to string) string { return from + "&to=" + url.QueryEscape(to) }

// Refuse makes an address from URL answer 401.
func Refuse(address string) string { return address + "&refuse" }

// Received is the Cookie header of the latest request for an address given without its port.
func (s *Site) Received(address string) (header string, requested bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	header, requested = s.received[s.URL(address)]
	return header, requested
}

func (s *Site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	scheme := "http://"
	if r.TLS != nil {
		scheme = "https://"
	}
	s.mutex.Lock()
	s.received[scheme+r.Host+r.URL.Path+"?"] = r.Header.Get("Cookie")
	s.mutex.Unlock()

	header, query := w.Header(), r.URL.Query()
	header["Set-Cookie"] = query["set"]
	header.Set("Cache-Control", "no-store")
	header.Set("Access-Control-Allow-Origin", r.Header.Get("Origin"))
	header.Set("Access-Control-Allow-Credentials", "true")
	if key := r.Header.Get("Sec-WebSocket-Key"); key != "" {
		accept := sha1.Sum([]byte(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"))
		header.Set("Sec-WebSocket-Accept", base64.StdEncoding.EncodeToString(accept[:]))
		header.Set("Upgrade", "websocket")
		header.Set("Connection", "Upgrade")
		w.WriteHeader(http.StatusSwitchingProtocols)
		return
	}
	if to := query.Get("to"); to != "" {
		http.Redirect(w, r, to, http.StatusFound)
		return
	}
	if query.Has("refuse") {
		w.WriteHeader(http.StatusUnauthorized)
	}
	fmt.Fprint(w, `<!doctype html><title>Test page</title><link rel="icon" href="data:,">`)
}
