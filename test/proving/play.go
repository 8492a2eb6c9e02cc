package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/recorder"
	"cookieclash/internal/rig/replay"
	"cookieclash/internal/rig/story"
	"cookieclash/test/proving/apps"
)

// deployment is an app that is running over one scheme.
type deployment struct {
	*ground
	app     *apps.App
	address string
	// login has a line for each cookie that the login rests on, by name. It is nil until that has been observed.
	login map[string]line
}

// play is one case under way.
type play struct {
	*deployment
	*user
	want replay.Want
	// touched names the cookies that the proxy has altered, and hasActed says that it altered anything. Its mutex guards both.
	touched  map[string]bool
	hasActed bool
	// command is the built one's watch, in a live run.
	command *command
}

// begin empties the browser, and starts to record.
func (d *deployment) begin(name string) (*play, error) {
	d.proxy.tamper(tampering{})
	err := d.browser.Reset(story.Profile{Watched: []string{apps.Domain}})
	if err != nil {
		return nil, err
	}
	tab := d.browser.Tab()
	// What an app keeps beside its cookies would carry a login over from the last case.
	err = errors.Join(tab.Call("Network.clearBrowserCache", chromium.Params{}, nil),
		tab.Call("Storage.clearDataForOrigin", chromium.Params{"origin": d.address, "storageTypes": "local_storage,indexeddb,service_workers,cache_storage"}, nil))
	if err != nil {
		return nil, err
	}
	r, err := recorder.Start(d.ctx, d.browser, name)
	return &play{deployment: d, user: &user{tab: tab, recorder: r, origin: d.address}, touched: map[string]bool{}}, err
}

// play may give a case beside an error, where only the live run's comparison failed.
func (d *deployment) play(s *script) (*replay.Case, error) {
	p, err := d.begin(s.name)
	if err != nil {
		return nil, err
	}
	if p.want = s.want; d.verb == "live" {
		p.command = &command{}
		p.err = p.command.start(d.ctx, d.browser.DebugAddress())
		defer p.command.stop()
		if d.exports {
			p.err = errors.Join(p.err, d.browser.OpenDevTools())
		}
	}
	s.play(p)
	c := p.recorder.Case
	if err := errors.Join(p.err, p.recorder.Stop()); err != nil {
		return nil, err
	}
	if c.Dropped != "" {
		return &replay.Case{Name: c.Name, Dropped: c.Dropped}, nil
	}
	if p.command != nil {
		return c, p.compareLast()
	}
	return c, nil
}

// step has the user do one thing. Under a fault the way may be barred, and a person then goes on to the next.
func (p *play) step(do func(apps.User)) {
	if do(p.user); p.isStrict && p.err == nil {
		p.err = p.stuck
	}
	p.stuck = nil
}

func (p *play) logIn(password string) {
	p.step(func(u apps.User) {
		if !u.Has(passwordField) {
			p.app.ToForm(u)
		}
		p.app.LogIn(u, password)
	})
}

// look opens the private page, and says whether the user is in.
func (p *play) look() bool {
	p.step(apps.Opens(p.app.Private))
	return p.isIn()
}

func (p *play) logInAndLook() bool {
	p.step(apps.Opens(p.app.Private))
	p.logIn(apps.Password)
	return p.look()
}

// isIn gives a page that shows neither the user nor a form a moment to draw either.
func (p *play) isIn() bool {
	p.await(moment, "("+p.app.IsIn+") || "+visible(passwordField))
	return p.holds(p.app.IsIn)
}

// expect fails the play unless the app's page agrees.
func (p *play) expect(after string, isIn bool) {
	if isIn {
		p.step(func(u apps.User) { u.WaitFor(p.app.IsIn) })
	}
	if p.err == nil && p.isIn() != isIn {
		p.err = fmt.Errorf("IsIn must be %t", isIn)
	}
	if p.err != nil && p.failedAfter == "" {
		p.failedAfter, p.err = after, fmt.Errorf("at %q: %w", after, p.err)
	}
}

func (p *play) checkpoint(name string, want replay.Want) {
	if p.err != nil {
		return
	}
	at, err := p.recorder.Checkpoint(name, want)
	if p.err = err; err == nil && p.command != nil {
		p.err = p.compareAt(at)
	}
}

// conclude ends a fault's play. It has bitten if the proxy acted, and the user is not what the user should be.
func (p *play) conclude(isIn, shouldBeIn bool) {
	var hasActed bool
	p.proxy.locked(func() { hasActed, p.want.Cookies = p.hasActed, slices.Sorted(maps.Keys(p.touched)) })
	switch {
	case isIn == shouldBeIn:
		p.drop("the fault did not bite")
	case !hasActed && p.err == nil:
		p.err = errors.New("the app went wrong before the fault was put in")
	default:
		p.want.Login = loginOf(isIn)
		p.checkpoint("", p.want)
	}
}

func (p *play) drop(why string) { p.recorder.Case.Dropped = why }

func loginOf(isIn bool) string {
	if isIn {
		return replay.In
	}
	return replay.Out
}

// moment is how long a person looks for something on a page that has come to rest.
const moment = 700 * time.Millisecond
