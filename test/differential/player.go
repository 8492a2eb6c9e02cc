package differential

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"sync"
	"time"

	"cookieclash/internal/rig/testsite"
	"cookieclash/internal/rig/wait"
)

// Player plays histories in a browser, against a server of its own.
type Player struct {
	browser       *Browser
	plain, secure *httptest.Server
	// finished gets a page's report: nil after its last request, or what went wrong.
	finished chan error

	mutex sync.Mutex
	// run tells one history's requests from stragglers of the one before.
	run      int
	loads    []load
	received map[int][]string
}

// NewPlayer starts the server.
func NewPlayer(browser *Browser) *Player {
	p := &Player{browser: browser, finished: make(chan error, 1)}
	p.plain, p.secure = testsite.Listen(http.HandlerFunc(p.serve))
	return p
}

// Close stops the server.
func (p *Player) Close() {
	p.plain.Close()
	p.secure.Close()
}

// Play empties the browser's jar, and gives the Cookie header that arrived at each step.
func (p *Player) Play(steps []Step) ([]string, error) {
	if err := p.browser.clearCookies(); err != nil {
		return nil, err
	}
	loads := plan(steps)
	p.mutex.Lock()
	p.run++
	p.loads, p.received = loads, map[int][]string{}
	p.mutex.Unlock()

	for id := range loads {
		if loads[id].typed() {
			if err := p.visit(p.address(id)); err != nil {
				return nil, err
			}
		}
	}
	return p.headers(len(steps))
}

func (p *Player) visit(address string) error {
	if err := p.browser.navigate(address); err != nil {
		return fmt.Errorf("opening %s: %w", address, err)
	}
	select {
	case err := <-p.finished:
		return err
	case <-time.After(wait.Patience):
		return fmt.Errorf("the browser stopped before %s", p.awaited())
	}
}

// awaited names the first request that has not come.
func (p *Player) awaited() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for id, l := range p.loads {
		if p.received[id] == nil {
			return fmt.Sprintf("load %d (%s %s under %v)", id, l.action(), l.URL, l.Frames)
		}
	}
	return "its report"
}

func (p *Player) headers(steps int) ([]string, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	headers := make([]string, steps)
	for id, l := range p.loads {
		if len(p.received[id]) != 1 {
			return nil, fmt.Errorf("%s was requested %d times", l.URL, len(p.received[id]))
		}
		if l.step >= 0 {
			headers[l.step] = p.received[id][0]
		}
	}
	return headers, nil
}

func (p *Player) address(id int) string {
	return fmt.Sprintf("%s?run=%d&load=%d", testsite.WithPort(p.loads[id].URL, p.plain, p.secure), p.run, id)
}

func (p *Player) serve(w http.ResponseWriter, r *http.Request) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	query := r.URL.Query()
	id, err := strconv.Atoi(query.Get("load"))
	switch {
	case query.Get("run") != strconv.Itoa(p.run):
		http.NotFound(w, r)
	case err != nil:
		p.report(r.Body)
	default:
		p.received[id] = append(p.received[id], r.Header.Get("Cookie"))
		p.respond(w, id)
	}
}

func (p *Player) report(body io.Reader) {
	failure, err := io.ReadAll(body)
	if len(failure) > 0 {
		err = errors.New(string(failure))
	}
	select {
	case p.finished <- err:
	default:
	}
}
