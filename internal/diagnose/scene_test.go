package diagnose

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/cookietest"
)

func TestOnlyTheAnswerToALoginCondemnsANamesake(t *testing.T) {
	const app, good, empty = "app.example.com", "sid=good; Path=/; HttpOnly" + wide, "sid=empty; Path=/; HttpOnly"
	for name, c := range map[string]struct {
		held, byLogin, byNext []string
		redirects             bool
		purge                 []string
	}{
		"the post gives the login":           {held: sets("sid=old " + app), byLogin: sets(good), purge: sets("sid=old " + app)},
		"its redirect gives the login":       {held: sets("sid=old " + app), byNext: sets(good), redirects: true, purge: sets("sid=old " + app)},
		"the next page opens a session":      {byLogin: sets(good), byNext: sets(empty)},
		"its redirect opens a session":       {byLogin: sets(good), byNext: sets(empty), redirects: true},
		"the next page shadows an older one": {held: sets("sid=good .example.com"), byLogin: sets("device=1; Path=/"), byNext: sets(empty)},
	} {
		b := newTab(c.held...)
		post := b.exchange(app+"/login", c.byLogin...)
		post.Method, post.SendsPassword = "POST", true
		next := b.exchange(app+"/promo", c.byNext...)
		if next.Initiator = post.URL; c.redirects {
			post.Status, post.Location = 302, next.URL
		}
		b.play(post)
		b.play(next)
		b.take(step{do: "GET " + app + "/account 401", page: app})
		scene := b.sceneWithLog()
		scene.IsLive = true
		plan, _ := PurgeOf(scene.Findings())
		assert.ElementsMatch(t, c.purge, cookietest.Shorthands(plan), name)
	}
}
