package main

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/story"
)

const testHost = "app.h.test"

var (
	heldGood      = story.Cookie{Name: "id", Value: "new", Domain: testHost, Path: "/"}
	heldStale     = story.Cookie{Name: "id", Value: "old", Domain: ".h.test", Path: "/"}
	heldBystander = story.Cookie{Name: "lang", Value: "de", Domain: ".h.test", Path: "/"}
)

func held(cookies ...story.Cookie) []story.Cookie { return cookies }

func appWith(t traits) *app {
	h := loginWith(t).history
	h.host, h.denial = testHost, byStatus
	return newApp(h)
}

func send(a *app, method, path, cookies string) (status int) {
	r, w := httptest.NewRequest(method, path, nil), httptest.NewRecorder()
	r.Header.Set("Cookie", cookies)
	a.ServeHTTP(w, r)
	return w.Code
}

func TestEachHarmOfAPressIsAMiss(t *testing.T) {
	whole := held(heldGood, heldStale, heldBystander)
	for name, c := range map[string]struct {
		traits       traits
		method, path string
		after        []story.Cookie
		misses       []miss
	}{
		"a repeated GET":          {traits{}, http.MethodGet, guardedPath, held(heldGood, heldBystander), nil},
		"the good cookie goes":    {traits{}, http.MethodGet, guardedPath, held(heldStale, heldBystander), []miss{lostCookie}},
		"a bystander goes":        {traits{}, http.MethodGet, guardedPath, held(heldGood), []miss{lostCookie}},
		"one is put back last":    {traits{}, http.MethodGet, guardedPath, held(heldStale, heldBystander, heldGood), []miss{reordered}},
		"a renewal is dropped":    {traits{rotates: true}, http.MethodGet, guardedPath, whole, []miss{killedLogin}},
		"a post is sent again":    {traits{}, http.MethodPost, orderPath, whole, []miss{repeated}},
		"a form's result, by GET": {traits{isFormResult: true}, http.MethodGet, guardedPath, whole, []miss{repeated}},
		"the page logs out":       {traits{}, http.MethodPost, logoutPath, whole, []miss{killedLogin, repeated}},
		"the page loads":          {traits{}, http.MethodPost, beaconPath + "2", whole, []miss{reloaded}},
	} {
		a, p := appWith(c.traits), press{button: test}
		// The user's own load is not the press's doing.
		send(a, http.MethodPost, orderPath, "")
		before := a.stateWith(whole)
		send(a, c.method, c.path, "id=new")
		a.judge(&p, before, c.after)
		assert.Equal(t, c.misses, p.misses, name)
		assert.Equal(t, c.misses == nil, tally{{presses: []press{p}}}.verdict() == nil, name)
	}
}

func TestADeleteMustTakeExactlyItsScopesMembers(t *testing.T) {
	before, id := held(heldGood, heldStale, heldBystander), []string{"id"}
	clash := appWith(traits{}).clashIn(before)
	assert.True(t, tookExactly(clash, id, before, held(heldGood, heldBystander)))
	assert.True(t, tookExactly(clash, []string{"id", "lang"}, before, held(heldGood)))
	assert.False(t, tookExactly(clash, id, before, held(heldGood)), "one that was not shown went too")
	assert.False(t, tookExactly(clash, id, before, held(heldStale, heldBystander)), "the other scope went")
	assert.False(t, tookExactly(clash, nil, before, before), "nothing went")
}

func TestAPassingFailureEndsByItself(t *testing.T) {
	a := appWith(traits{passing: passing{guardedPath, 2}})
	for _, status := range []int{http.StatusUnauthorized, http.StatusUnauthorized, http.StatusOK} {
		assert.Equal(t, status, send(a, http.MethodGet, guardedPath, "id=new"))
	}
}

func TestAPollSpendsTheTokenWhereverItStands(t *testing.T) {
	a := appWith(traits{rotates: true})
	assert.Equal(t, http.StatusOK, send(a, http.MethodGet, pollPath, "id=old; id=new"))
	assert.Equal(t, http.StatusUnauthorized, send(a, http.MethodGet, guardedPath, "id=new"))
}
