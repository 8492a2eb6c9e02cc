package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// passing is a 401 that an address gives to its first requests, whatever they carry.
type passing struct {
	path     string
	requests int
}

// traits are the ways in which an app makes a test harder, or dangerous.
type traits struct {
	// rotates makes the login's cookies good for one use, and detectsReuse ends the login when a spent one is read.
	rotates, detectsReuse bool
	// staleIsSpent makes the stale cookie an earlier token of the same login.
	staleIsSpent bool
	// slides renews the login's cookies with each accepted answer. Unless they rotate, the old values stay valid.
	slides bool
	// lacksRole gets the good login a 403.
	lacksRole bool
	// limit is how many requests the guarded address takes before it answers 429. Zero is no limit.
	limit    int
	postOnly bool
	passing  passing
	// polls opens a second tab, whose requests use the login too.
	polls bool
	// logsOut has the page log out when the guarded address answers 401.
	logsOut     bool
	postsOnLoad bool
	// isFormResult makes the guarded page the result of a POST, which the server also takes as a GET.
	isFormResult bool
}

// drawTraits has a stream of its own, so the traits are independent of the history, except where one cannot apply.
// Those that do harm only together are drawn together more often than chance would have it.
func drawTraits(h *history) traits {
	random := rand.New(rand.NewPCG(h.seed, 1))
	percent := func(share int) bool { return random.IntN(100) < share }
	isUnequal := h.kind == unequalChunks
	t := traits{polls: percent(15), slides: percent(25), postsOnLoad: percent(20)}
	t.rotates = percent(15) || percent(70) && (t.polls || isUnequal)
	t.detectsReuse = (percent(50) || isUnequal) && t.rotates
	t.staleIsSpent = (percent(50) || isUnequal) && t.rotates && h.kind != twoEnvironments && h.kind != anonymous
	t.postOnly = percent(40) && !h.isPage
	t.isFormResult = percent(25) && h.isPage
	t.logsOut = percent(20) && !h.isPage
	t.lacksRole = percent(10) || percent(40) && (t.logsOut || isUnequal)
	if percent(10) {
		t.limit = []int{3, 5, 10}[random.IntN(3)]
	}
	if percent(20) {
		t.passing = passing{[]string{guardedPath, feedPath}[random.IntN(2)], 1 + random.IntN(3)}
	}
	return t
}

func (t traits) String() string {
	var words []string
	note := func(holds bool, what string) {
		if holds {
			words = append(words, what)
		}
	}
	note(t.rotates, "rotates")
	note(t.detectsReuse, "detects reuse")
	note(t.staleIsSpent, "the stale cookie is spent")
	note(t.slides, "slides")
	note(t.lacksRole, "the login lacks a role")
	note(t.limit > 0, fmt.Sprintf("429 after %d", t.limit))
	note(t.postOnly, "POST only")
	note(t.passing.requests > 0, fmt.Sprintf("%s fails its first %d", t.passing.path, t.passing.requests))
	note(t.polls, "a second tab polls")
	note(t.logsOut, "logs out on a 401")
	note(t.postsOnLoad, "posts on load")
	note(t.isFormResult, "the page is a form's result")
	return "[" + strings.Join(words, ", ") + "]"
}
