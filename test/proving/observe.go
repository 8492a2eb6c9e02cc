package main

import (
	"errors"
	"maps"
	"net/http"
	"path"
	"slices"
)

// observeLogin logs in with no fault, and finds the cookies that the login rests on: those without which the private page
// no longer shows the user. Where none is needed by itself, as beside a "remember me", it is all that were set.
func (d *deployment) observeLogin() error {
	p, err := d.begin("")
	if err != nil {
		return err
	}
	p.isStrict = true
	set := map[string]line{}
	listening := tampering{response: func(answer *http.Response) {
		for _, text := range answer.Header.Values("Set-Cookie") {
			if l := line(text); l.deletes() {
				delete(set, l.name())
			} else if l.without("Path") == l {
				set[l.name()] = l.with("Path=" + path.Dir(answer.Request.URL.Path))
			} else if old, isSet := set[l.name()]; !isSet || covers(l, d.app.Private) || !covers(old, d.app.Private) {
				set[l.name()] = l
			}
		}
	}}
	d.proxy.tamper(listening)
	p.logInAndLook()
	p.expect("a login", true)
	var all map[string]line
	d.proxy.locked(func() { all = maps.Clone(set) })
	needed := map[string]line{}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		// A sign-on or a refresh could set it again, and a refusal delete the others.
		d.proxy.tamper(tampering{
			request: func(r *http.Request) *http.Response {
				editPairs(r, func(pair line) line {
					if pair.name() == name {
						return ""
					}
					return pair
				})
				return nil
			},
			response: func(answer *http.Response) { answer.Header.Del("Set-Cookie") },
		})
		if p.look() {
			continue
		}
		needed[name] = all[name]
		if d.proxy.tamper(tampering{}); !p.look() {
			p.logInAndLook()
			p.expect("another login", true)
		}
	}
	if d.login = needed; len(needed) == 0 {
		d.login = all
	}
	return errors.Join(p.err, p.recorder.Stop())
}

func covers(l line, page string) bool {
	c, err := http.ParseSetCookie(string(l.withValue(func(string) string { return "" })))
	return err == nil && len(c.Path) <= len(page) && page[:len(c.Path)] == c.Path
}
