package differential

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"cookieclash/internal/record"
	"cookieclash/internal/rig/wait"
)

// heard is a request that arrived, and the answer's headers.
type heard struct {
	hop, status       int
	method, address   string
	request, response http.Header
}

// loginServer plays one route at a time. Each party has a port of its own, as on a developer's machine.
type loginServer struct {
	plain, secure [3]*httptest.Server

	mutex sync.Mutex
	// plays numbers the present play, so that a straggler of the last is not taken for part of it.
	plays  int
	route  *route
	layout layout
	heard  []heard
	ended  bool
}

func startLoginServer() *loginServer {
	s := &loginServer{}
	for i := range s.plain {
		s.plain[i], s.secure[i] = httptest.NewServer(s), httptest.NewUnstartedServer(s)
		s.secure[i].Config.ErrorLog = log.New(io.Discard, "", 0)
		s.secure[i].StartTLS()
	}
	return s
}

func (s *loginServer) close() {
	for _, server := range slices.Concat(s.plain[:], s.secure[:]) {
		server.CloseClientConnections()
		server.Close()
	}
}

func (s *loginServer) originOf(l layout, p party) string {
	server := s.plain[p]
	if strings.HasPrefix(l[p], "https:") {
		server = s.secure[p]
	}
	return l[p] + ":" + strconv.Itoa(server.Listener.Addr().(*net.TCPAddr).Port)
}

func (s *loginServer) addressOf(at int) string {
	h := s.route.hops[at]
	return fmt.Sprintf("%s/a/%s?play=%d&hop=%d", s.originOf(s.layout, h.to), h.name, s.plays, at)
}

// play has a browser follow a route at some addresses, and gives what arrived.
func (s *loginServer) play(b *Browser, r *route, l layout) ([]heard, error) {
	s.mutex.Lock()
	s.plays++
	s.route, s.layout, s.heard, s.ended = r, l, nil, false
	first := s.addressOf(0)
	s.mutex.Unlock()
	if err := b.clearCookies(); err != nil {
		return nil, err
	}
	if err := b.navigate(first); err != nil {
		return nil, err
	}
	var all []heard
	err := wait.Until("the route's end", func() (bool, error) {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		all = s.heard
		return s.ended, nil
	})
	if err != nil && len(all) > 0 {
		err = fmt.Errorf("%w, after hop %d", err, all[len(all)-1].hop)
	}
	return all, err
}

func (s *loginServer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	at, err := strconv.Atoi(r.URL.Query().Get("hop"))
	if err != nil || r.URL.Query().Get("play") != strconv.Itoa(s.plays) {
		http.NotFound(w, r)
		return
	}
	if at == len(s.route.hops) {
		s.ended = true
		return
	}
	h, header, status := s.route.hops[at], w.Header(), http.StatusOK
	header.Set("Cache-Control", "no-store")
	header.Set("Content-Type", "text/html")
	header.Set("Access-Control-Allow-Origin", r.Header.Get("Origin"))
	header.Set("Access-Control-Allow-Credentials", "true")
	for _, lines := range s.route.cookies {
		if line := lines[h.name]; line != "" && h.to == app {
			header.Add("Set-Cookie", line)
		}
	}
	if at+1 < len(s.route.hops) && s.route.hops[at+1].way == redirect {
		header.Set("Location", s.addressOf(at+1))
		status = http.StatusFound
	}
	s.heard = append(s.heard, heard{at, status, r.Method, s.addressOf(at), r.Header.Clone(), header.Clone()})
	w.WriteHeader(status)
	fmt.Fprintf(w, `<!doctype html><link rel="icon" href="data:,"><body><script>onload = () => setTimeout(async () => { %s })</script>`, s.scriptOf(at))
}

// scriptOf makes the hops that follow a document, up to the next page.
func (s *loginServer) scriptOf(at int) (script string) {
	fetch := func(next int, method string) string {
		return fmt.Sprintf(`await fetch(%q, { method: %q, credentials: "include" }).catch(() => {});`, s.addressOf(next), method)
	}
	hops := s.route.hops
	if hops[at].way == frame {
		return fetch(at+1, map[string]string{"login": "POST", "me": "GET"}[hops[at+1].name]) + `parent.postMessage("done", "*");`
	}
	for next := at + 1; next < len(hops); next++ {
		switch address := s.addressOf(next); hops[next].way {
		case call:
			script += fetch(next, "GET")
		case post:
			script += fetch(next, "POST")
		case frame:
			script += fmt.Sprintf(loadFrame, address, address)
		case link:
			return script + fmt.Sprintf(`location.href = %q;`, address)
		case form:
			return script + fmt.Sprintf(`document.body.appendChild(Object.assign(document.createElement("form"), { method: "post", action: %q })).submit();`, address)
		}
	}
	return script + fmt.Sprintf(`fetch("/end?play=%d&hop=%d", { credentials: "omit" });`, s.plays, len(hops))
}

// loadFrame gives up on an http frame in an https page, since a browser that blocks it fires no event.
const loadFrame = `await new Promise((resolve) => {
	onmessage = resolve;
	if (location.protocol === "https:" && %q.startsWith("http:")) setTimeout(resolve, 2000);
	document.body.appendChild(document.createElement("iframe")).src = %q;
});`

// harOf writes what arrived as a HAR, with only the cookies whose lines are given.
func harOf(all []heard, lines map[string]string) string {
	isOwn := func(text string) bool {
		name, _, _ := strings.Cut(text, "=")
		return strings.HasPrefix(lines["start"], name+"=") || strings.HasPrefix(lines["login"], name+"=")
	}
	list := func(header http.Header) (listed []map[string]string) {
		for name, values := range header {
			if name == "Cookie" {
				values = strings.Split(values[0], "; ")
			}
			for _, value := range values {
				if !strings.HasSuffix(name, "Cookie") || isOwn(value) {
					listed = append(listed, map[string]string{"name": name, "value": value})
				}
			}
		}
		return listed
	}
	var entries []any
	for i, h := range all {
		entries = append(entries, map[string]any{
			"startedDateTime": time.Unix(1_800_000_000, int64(i)*1e8).UTC().Format(time.RFC3339Nano),
			"request":         map[string]any{"method": h.method, "url": h.address, "headers": list(h.request)},
			"response":        map[string]any{"status": h.status, "headers": list(h.response)},
		})
	}
	// Maps of texts and numbers always encode.
	text, _ := json.Marshal(map[string]any{"log": map[string]any{"entries": entries}})
	return string(text)
}

// hopsCarrying lists the app's hops that arrived with a line's cookie.
func (r *route) hopsCarrying(all []heard, line string) (hops []int) {
	name, _, _ := strings.Cut(line, "=")
	for _, h := range all {
		for _, pair := range record.Pairs(h.request.Get("Cookie")) {
			if pair.Name == name && r.hops[h.hop].to == app {
				hops = append(hops, h.hop)
			}
		}
	}
	return hops
}
