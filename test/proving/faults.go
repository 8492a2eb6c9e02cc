package main

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"cookieclash/internal/rig/replay"
	"cookieclash/test/proving/apps"
)

// script is a case that can be played on any app.
type script struct {
	name       string
	want       replay.Want
	isOverHTTP bool
	play       func(*play)
}

func right(findings ...string) replay.Want { return replay.Want{Right: findings} }

// unheard is right where a cookie left the browser whole, and the app never got it. The browser cannot see why, so the reason
// depends only on which request was turned away first. A login that is never accepted is also what unlike instances give.
var unheard = right("server-refused/never-accepted", "server-refused/form", "server-refused/callback", "server-refused/instances")

// twin has a near finding for the apps that answer a stale cookie by deleting the good one.
var twin = replay.Want{Right: []string{"duplicate"}, Near: []string{"missed-deletion"}}

// A setting of the whole app, or a CDN, alters every line. The other faults alter only the login's, and let the form work.
var scripts = []*script{
	healthy,
	{name: "foreign-domain", want: right("rejected"), play: alters(everyLine, func(l line) line { return l.with("Domain=example.org") })},
	{name: "wrong-path", want: right("withheld/path"), play: wrongPath},
	{name: "secure-over-http", want: right("rejected"), isOverHTTP: true, play: alters(everyLine, func(l line) line { return l.with("Secure") })},
	{name: "samesite-none", want: right("rejected"), play: alters(loginLines, func(l line) line { return l.without("Secure").with("SameSite=None") })},
	{name: "expired-on-arrival", want: right("not-kept/expired"), play: alters(loginLines, func(l line) line {
		return l.without("Max-Age").with("Expires=" + time.Now().Add(-time.Hour).UTC().Format(http.TimeFormat))
	})},
	{name: "short-lifetime", want: right("lost/expired"), play: shortLifetime},
	{name: "oversized", want: right("rejected"), play: alters(loginLines, func(l line) line {
		return l.withValue(func(value string) string { return value + strings.Repeat("A", 4096) })
	})},
	{name: "folded", want: right("not-kept/folded"), play: folded},
	{name: "set-cookie-dropped", want: right("never-set"), play: alters(everyLine, func(line) line { return "" })},
	{name: "cookie-dropped", want: unheard, play: altersOnTheWayIn(everyLine, func(line) line { return "" })},
	{name: "value-changed", want: unheard, play: altersOnTheWayIn(loginLines, func(l line) line { return l.withValue(foreign) })},
	{name: "twin-first", want: twin, play: twinFirst},
	{name: "twin-last", want: twin, play: twinLast},
	{name: "missed-deletion", want: right("missed-deletion"), play: missedDeletion},
	{name: "host-dropped", want: right("server-refused/origin"), play: hostDropped},
	{name: "instances", want: right("server-refused/instances"), play: instances},
	{name: "cached", want: right("cached"), play: cached},
}

func caseNames() (names []string) {
	for _, s := range scripts {
		names = append(names, s.name)
	}
	return names
}

// choice picks the lines, or the cookies of a request, that a fault alters.
type choice func(*play, line) bool

func everyLine(*play, line) bool { return true }

func loginLines(p *play, l line) bool { return p.login[l.name()] != "" && !l.deletes() }

func loginDeletions(p *play, l line) bool { return p.login[l.name()] != "" && l.deletes() }

// editing alters the chosen lines, and notes their cookies.
func (p *play) editing(isChosen choice, edit func(line) line) tampering {
	return tampering{response: func(answer *http.Response) {
		editLines(answer, func(l line) line {
			if !isChosen(p, l) {
				return l
			}
			p.hasActed, p.touched[l.name()] = true, true
			return edit(l)
		})
	}}
}

// allowForPrefix is for a fault of Path or Domain, for which the browser refuses a __Host- cookie outright.
func (p *play) allowForPrefix() {
	isBound := func(name string) bool { return strings.HasPrefix(name, "__Host-") }
	if slices.ContainsFunc(slices.Collect(maps.Keys(p.login)), isBound) {
		p.want.Right = append(slices.Clone(p.want.Right), "rejected")
	}
}

func alters(isChosen choice, edit func(line) line) func(*play) {
	return func(p *play) {
		p.proxy.tamper(p.editing(isChosen, edit))
		p.conclude(p.logInAndLook(), true)
	}
}

// altersOnTheWayIn notes no cookie, since the browser cannot tell which of them the app missed.
func altersOnTheWayIn(isChosen choice, edit func(line) line) func(*play) {
	return func(p *play) {
		p.proxy.tamper(tampering{request: func(r *http.Request) *http.Response {
			editPairs(r, func(pair line) line {
				if !isChosen(p, pair) {
					return pair
				}
				p.hasActed = true
				return edit(pair)
			})
			return nil
		}})
		p.conclude(p.logInAndLook(), true)
	}
}

func wrongPath(p *play) {
	p.allowForPrefix()
	alters(loginLines, func(l line) line { return l.with("Path=/elsewhere") })(p)
}

func shortLifetime(p *play) {
	const lifetime = 3 * time.Second
	var end time.Time
	p.proxy.tamper(p.editing(loginLines, func(l line) line {
		end = time.Now().Add(lifetime)
		return l.without("Expires").with("Max-Age=3")
	}))
	p.look()
	p.logIn(apps.Password)
	var left time.Duration
	p.proxy.locked(func() { left = time.Until(end) })
	// The browser counts from the line's arrival, which is a little later.
	time.Sleep(left + moment/2)
	p.conclude(p.look(), true)
}

// folded is a balancer that joins the lines of an answer to its own.
func folded(p *play) {
	noting := p.editing(everyLine, func(l line) line { return l })
	p.proxy.tamper(tampering{response: func(answer *http.Response) {
		lines := answer.Header.Values("Set-Cookie")
		if slices.ContainsFunc(lines, func(text string) bool { return loginLines(p, line(text)) }) {
			noting.response(answer)
			answer.Header.Set("Set-Cookie", "route=b1; Path=/, "+strings.Join(lines, ", "))
		}
	}})
	p.conclude(p.logInAndLook(), true)
}

// visitSibling has another host set its own login for the whole site. A header lists the older of two cookies first.
func (p *play) visitSibling() {
	p.proxy.locked(func() {
		p.proxy.siblingSets = nil
		for _, name := range slices.Sorted(maps.Keys(p.login)) {
			stale := p.login[name].withValue(foreign).without("Expires", "Max-Age").with("Domain=" + apps.Domain)
			p.proxy.siblingSets = append(p.proxy.siblingSets, string(stale))
			p.hasActed, p.touched[name] = true, true
		}
	})
	p.step(apps.Opens("https://" + sibling + "/"))
}

func twinFirst(p *play) {
	p.visitSibling()
	p.conclude(p.logInAndLook(), true)
}

func twinLast(p *play) {
	p.logInSoundly()
	p.visitSibling()
	p.conclude(p.look(), true)
}

// logInSoundly is for a fault that begins after the login.
func (p *play) logInSoundly() {
	p.isStrict = true
	p.logInAndLook()
	p.expect("the login before the fault", true)
	p.isStrict = false
}

func missedDeletion(p *play) {
	p.allowForPrefix()
	p.logInSoundly()
	p.proxy.tamper(p.editing(loginDeletions, func(l line) line {
		if hostOnly := l.without("Domain"); hostOnly != l {
			return hostOnly
		}
		return l.with("Domain=" + apps.Domain)
	}))
	p.step(p.app.LogOut)
	p.conclude(p.look(), false)
}

// hostDropped is nginx's proxy_pass with no proxy_set_header Host.
func hostDropped(p *play) {
	p.proxy.tamper(tampering{request: func(r *http.Request) *http.Response {
		p.hasActed, r.Host = true, r.URL.Host
		r.Header.Del("X-Forwarded-Host")
		return nil
	}})
	if isIn := p.logInAndLook(); p.hasTypedPassword {
		p.conclude(isIn, true)
	} else {
		p.drop("the app showed no form, so no login was tried")
	}
}

// instances has every second request for an address reach an instance to which the login is unknown. The app plays that part
// too, and is given a value that it never issued. Counting all addresses together would send one page the same way each time.
func instances(p *play) {
	p.logInSoundly()
	counts := map[string]int{}
	p.proxy.tamper(tampering{request: func(r *http.Request) *http.Response {
		address := r.Method + r.Host + r.URL.Path
		if counts[address]++; counts[address]%2 == 1 && !isAsset(r) {
			editPairs(r, func(pair line) line {
				if !loginLines(p, pair) {
					return pair
				}
				p.hasActed = true
				return pair.withValue(foreign)
			})
		}
		return nil
	}})
	// An app that ends the login at the first refusal shows no turns, and looks like one that was restarted.
	if first, second := p.look(), p.look(); !first && !second {
		p.want.Right = append(slices.Clone(p.want.Right), "server-refused/stopped-working")
	}
	p.conclude(p.look(), true)
}
