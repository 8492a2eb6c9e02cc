package main

import (
	"cookieclash/internal/rig/replay"
	"cookieclash/test/proving/apps"
)

// healthy is the flow with no fault. Its checkpoints are numbered so that the table keeps their order.
var healthy = &script{name: "healthy", play: func(p *play) {
	p.isStrict = true
	reach := func(name string, isIn bool) {
		p.expect(name, isIn)
		p.checkpoint(name, replay.Want{Login: loginOf(isIn)})
	}
	logIn := func(name string) {
		// Some apps lead to a page that does not show the user.
		if p.logIn(apps.Password); !p.isIn() {
			p.look()
		}
		reach(name, true)
	}
	p.look()
	reach("1-guest", false)
	if !p.app.Has(apps.AnyPassword) {
		p.logIn("wrong battery")
		reach("2-wrong-password", false)
	}
	logIn("3-login")
	p.look()
	p.step(p.app.Browse)
	reach("4-browsing", true)
	p.look()
	p.step(p.app.LogOut)
	reach("5-logout", false)
	p.look()
	reach("6-private-while-out", false)
	logIn("7-second-login")
}}
