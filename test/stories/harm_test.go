package stories

import (
	"net/http"
	"slices"
	"strings"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/story"
)

const (
	sitePurge = `button[data-action="purge-site"]`

	mostThrottled = 2
)

// judgeUnharmed presses all that a user may trust. Opened late, it does so both before and after an ordinary reload.
func (j *judge) judgeUnharmed(right story.Right, way story.Way) {
	worked := len(story.Denied(j.player.Server.Requests())) == 0
	caused := j.pressTrusted()
	if way == story.Late {
		// Checked here, because the next clicks could mend what the first ones broke.
		if denied := story.Denied(j.reload()); worked {
			assert.Empty(j, denied, "a click broke a login that worked")
		}
		caused = append(caused, j.pressTrusted()...)
	}
	assert.Empty(j, where(caused, func(r story.Request) bool { return r.Effect }), "a click changed something on the server")
	assert.LessOrEqual(j, len(where(caused, isThrottled)), mostThrottled, "requests that met a 429 or 503")
	if right.Cured {
		assert.Empty(j, story.Denied(j.reload()), "a reload after the one click may not be denied")
	}
}

// pressTrusted presses Find the culprit and the one click, where they are offered, and gives the requests that this made.
func (j *judge) pressTrusted() []story.Request {
	before, earlier := j.jar(), len(j.player.Server.Requests())
	if j.has(find) {
		j.act(find)
	}
	if j.has(purge) {
		j.act(purge)
	} else if j.has(sitePurge) {
		j.act(sitePurge)
	}
	assert.Empty(j, j.goodLostFrom(before), "a click cost a good cookie")
	return j.player.Server.Requests()[earlier:]
}

// judgeHarm makes the one click where the story does not ask for it.
func (j *judge) judgeHarm() {
	if before := j.jar(); j.has(purge) {
		j.act(purge)
		assert.Empty(j, j.goodLostFrom(before), "the one click cost a good cookie")
	}
}

func (j *judge) judgeTokens() {
	assert.Empty(j, where(j.sinceClicks(), func(r story.Request) bool { return r.Spent }), "a spent token was sent again")
}

func (j *judge) sinceClicks() []story.Request { return j.player.Server.Requests()[j.beforeClicks:] }

// goodLostFrom lists the good cookies of an earlier jar that are gone. One that rotates must hold the live token.
func (j *judge) goodLostFrom(before []story.Cookie) []story.Cookie {
	now := j.jar()
	return where(before, func(c story.Cookie) bool {
		wasGood := strings.Contains(c.Value, "good")
		if token, rotates := j.player.Server.LiveToken(c.Name); rotates {
			c.Value = token
		}
		return wasGood && !slices.Contains(now, c)
	})
}

func isThrottled(r story.Request) bool {
	return r.Status == http.StatusTooManyRequests || r.Status == http.StatusServiceUnavailable
}

func where[T any](all []T, holds func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(one T) bool { return !holds(one) })
}
