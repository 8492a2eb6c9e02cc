package diagnose

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/conflict"
	"cookieclash/internal/record"
	"cookieclash/internal/rig/cookietest"
)

func (b *tab) deny(address string) {
	e := b.exchange(address)
	e.Status = 401
	b.play(e)
}

func (b *tab) sceneWithLog() *Scene {
	s := b.scene()
	b.read(s, "example.com")
	return s
}

func TestACookieThatOutlivedItsReplacement(t *testing.T) {
	const api = "api.example.com/"
	lapse := func(b *tab, name string) {
		replacement := cookietest.Cookie(name + "=new .example.com")
		replacement.Expires = b.now
		b.jar.Delete(replacement.Key)
		b.history.Changed(record.Event{What: record.Expired, Cookie: replacement, At: b.now})
	}
	for story, c := range map[string]struct {
		name  string
		then  func(*tab)
		stale bool
	}{
		"ran out, then a failure": {"id", func(b *tab) { lapse(b, "id"); b.deny(api) }, true},
		"logged out":              {"id", func(b *tab) { b.visit(api, "id=; Domain=example.com; Max-Age=0") }, true},
		"ran out, and all works":  {"id", func(b *tab) { lapse(b, "id"); b.visit(api) }, false},
		"the failure ended":       {"id", func(b *tab) { lapse(b, "id"); b.deny(api); b.visit(api) }, false},
		"set again since":         {"id", func(b *tab) { lapse(b, "id"); b.visit(api, "id=old"); b.deny(api) }, false},
		"another host fails":      {"id", func(b *tab) { lapse(b, "id"); b.deny("app.example.com/") }, false},
		"a bystander":             {"lang", func(b *tab) { lapse(b, "lang"); b.deny(api) }, false},
	} {
		b := newTab()
		b.visit(api, c.name+"=old")
		b.visit(api, c.name+"=new; Domain=example.com")
		c.then(b)
		plan, basis := PurgeOf(b.sceneWithLog().Findings())
		if !c.stale {
			assert.Empty(t, plan, story)
			continue
		}
		assert.Equal(t, []string{"id=old api.example.com"}, cookietest.Shorthands(plan), story)
		assert.Equal(t, conflict.Guess, basis, "%s: no login was seen to set the replacement", story)
		live := b.sceneWithLog()
		live.IsLive = true
		assert.Empty(t, live.Findings()[0].Stale, story)
		assert.Equal(t, plan, live.Findings()[0].Deletable, story)
	}
}
