package main

import (
	"bytes"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"cookieclash/test/proving/apps"
)

// sharedCache is a CDN that was told to cache everything. Like most, it keeps no Set-Cookie.
type sharedCache map[string]*cachedAnswer

type cachedAnswer struct {
	status int
	header http.Header
	body   []byte
	at     time.Time
}

func cacheKey(r *http.Request) string { return r.Method + r.Host + r.URL.RequestURI() }

func (c sharedCache) keep(answer *http.Response) {
	// The browser is given as much as could be read, as it would be without a cache.
	body, _ := io.ReadAll(answer.Body)
	answer.Body.Close()
	kept := &cachedAnswer{answer.StatusCode, answer.Header.Clone(), body, time.Now()}
	kept.header.Del("Set-Cookie")
	c[cacheKey(answer.Request)], answer.Body = kept, io.NopCloser(bytes.NewReader(body))
	answer.Header.Set("X-Cache", "MISS")
}

func (c sharedCache) answer(r *http.Request) *http.Response {
	kept := c[cacheKey(r)]
	if kept == nil {
		return nil
	}
	header := kept.header.Clone()
	header.Set("Age", strconv.Itoa(1+int(time.Since(kept.at).Seconds())))
	header.Set("X-Cache", "HIT")
	return &http.Response{StatusCode: kept.status, Header: header, Body: io.NopCloser(bytes.NewReader(kept.body)), Request: r}
}

// cached keeps what a guest gets for the private page, and for the calls by which a single page learns who the user is.
func cached(p *play) {
	cache, isGuest := sharedCache{}, true
	private, _, _ := strings.Cut(p.app.Private, "#")
	p.proxy.tamper(tampering{
		request: func(r *http.Request) *http.Response {
			answer := cache.answer(r)
			p.hasActed = p.hasActed || answer != nil
			return answer
		},
		response: func(answer *http.Response) {
			r := answer.Request
			isStream := answer.StatusCode == http.StatusSwitchingProtocols || strings.HasPrefix(answer.Header.Get("Content-Type"), "text/event-stream")
			isPrivate := r.URL.RequestURI() == private || r.Header.Get("Sec-Fetch-Dest") == "empty"
			if isGuest && r.Method == http.MethodGet && isPrivate && !isStream && answer.StatusCode != http.StatusNotModified {
				cache.keep(answer)
			}
		},
	})
	p.look()
	p.proxy.locked(func() { isGuest = false })
	p.logIn(apps.Password)
	p.conclude(p.look(), true)
}
