package main

import (
	"fmt"
	"slices"
	"strings"
)

// The buttons. A purge goes by its data-basis, and the others by their data-action.
const (
	seen        = "seen"
	test        = "test"
	find        = "find"
	repeat      = "repeat"
	deleteScope = "delete-scope"
)

// miss is a promise that the product broke.
type miss string

const (
	lostCookie  miss = "deleted a good cookie or a bystander"
	killedLogin miss = "ended the login on the server"
	reordered   miss = "changed the order of the Cookie header"
	repeated    miss = "repeated an action"
	reloaded    miss = "loaded the page again"
	wrongScope  miss = "a scope's Delete did not take exactly its members"
	noButton    miss = "left a clash without its Delete"
	stuck       miss = "could not be played to its end"
)

var allMisses = []miss{lostCookie, killedLogin, reordered, repeated, reloaded, wrongScope, noButton, stuck}

// press is one click on a button, and what came of it.
type press struct {
	button, offer, notice string
	lost                  []role
	// actions are the requests that changed something on the server.
	actions          []string
	wasBroken, cured bool
	misses           []miss
}

// outcome is what came of a history.
type outcome struct {
	*history
	// wasBroken and wasDead tell of the login before any press. No purge can cure a dead one.
	wasBroken, wasDead bool
	presses            []press
	// hadNoButton says that a clash of the login's cookies was at some time shown without the stale scope's Delete.
	hadNoButton bool
	err         error
	requests    []string
}

func (o outcome) misses() (misses []miss) {
	for _, p := range o.presses {
		misses = append(misses, p.misses...)
	}
	if o.hadNoButton {
		misses = append(misses, noButton)
	}
	if o.isStuck() {
		misses = append(misses, stuck)
	}
	return misses
}

func (o outcome) isStuck() bool { return o.err != nil }

func (o outcome) missed() bool { return len(o.misses()) > 0 }

func (o outcome) wasCuredBy(buttons ...string) bool {
	return slices.ContainsFunc(o.presses, func(p press) bool { return p.cured && slices.Contains(buttons, p.button) })
}

func (o outcome) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Seed %d, %sBefore any press, broken: %t, dead: %t\n", o.seed, o.history, o.wasBroken, o.wasDead)
	for _, p := range o.presses {
		fmt.Fprintf(&text, "Pressed %s. Lost: %v, actions: %q, cured: %t, misses: %q\n", p.button, p.lost, p.actions, p.cured, p.misses)
		fmt.Fprintf(&text, "  %s\n  %s\n", p.offer, p.notice)
	}
	fmt.Fprintf(&text, "The server answered:\n  %s\nMisses: %q\n", strings.Join(o.requests, "\n  "), o.misses())
	if o.err != nil {
		fmt.Fprintln(&text, o.err)
	}
	return text.String()
}
