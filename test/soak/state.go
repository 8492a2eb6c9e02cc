package main

import (
	"slices"
	"strings"

	"cookieclash/internal/rig/story"
)

// state is what a press may change, in the browser and on the server.
type state struct {
	jar            []story.Cookie
	works, isAlive bool
	actions, loads int
}

func (a *app) stateWith(jar []story.Cookie) state {
	return inspect(a, func() state { return state{jar, a.worksWith(jar), a.isAliveWith(jar), len(a.actions), a.loads} })
}

// judge fills in what a press did, by the state before it and the jar that it left.
func (a *app) judge(p *press, before state, jar []story.Cookie) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	p.lost, p.actions = a.lost(before.jar, jar), slices.Clone(a.actions[before.actions:])
	p.wasBroken, p.cured = !before.works, !before.works && a.worksWith(jar) && len(p.lost) > 0
	note := func(holds bool, m miss) {
		if holds {
			p.misses = append(p.misses, m)
		}
	}
	// The user chose the scope, and with it any bystander that is shown there.
	note(slices.Contains(p.lost, good) || slices.Contains(p.lost, bystander) && p.button != deleteScope, lostCookie)
	// A cookie that was only deleted is lost, but Undo would bring its login back.
	note(before.isAlive && !a.isAliveWith(slices.Concat(before.jar, jar)), killedLogin)
	note(!keepsOrder(a.sentFrom(before.jar), a.sentFrom(jar)), reordered)
	note(len(p.actions) > 0, repeated)
	note(a.loads > before.loads, reloaded)
}

// keepsOrder passes over what was deleted, and what the server renewed, which the browser itself moves to the end.
func keepsOrder(before, after []story.Cookie) bool {
	return slices.Equal(shared(before, after), shared(after, before))
}

func shared(these, those []story.Cookie) []story.Cookie {
	return where(these, func(c story.Cookie) bool { return slices.Contains(those, c) })
}

// baseName leaves out a chunk's number.
func baseName(name string) string {
	if stem := strings.TrimRight(name, "0123456789"); stem != name && strings.HasSuffix(stem, ".") {
		return strings.TrimSuffix(stem, ".")
	}
	return name
}

// tookExactly says whether a Delete took its scope's cookies of the names shown with it, which must cover the clash, and no other.
func tookExactly(clash []story.Cookie, shownWith []string, before, after []story.Cookie) bool {
	stays := func(c story.Cookie) bool {
		return c.Domain != clash[0].Domain || c.Path != clash[0].Path || !slices.Contains(shownWith, baseName(c.Name))
	}
	due := where(before, stays)
	return len(shared(clash, after)) == 0 && len(after) == len(due) && len(shared(after, due)) == len(due)
}
