package main

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/story"
)

var (
	goodOne  = []cookie{{name: "id", value: "new", role: good}}
	staleOne = []cookie{{name: "id", value: "old", role: stale}}
)

func loginWith(t traits) *login {
	return newLogin(&history{names: []string{"id"}, responses: []response{{cookies: staleOne}, {cookies: goodOne}}, traits: t})
}

func jarOf(cookies []cookie) (jar []story.Cookie) {
	for _, c := range cookies {
		jar = append(jar, story.Cookie{Name: c.name, Value: c.value})
	}
	return jar
}

func TestADroppedRenewalKillsOnlyALoginThatRotates(t *testing.T) {
	for _, server := range []traits{{rotates: true}, {slides: true}} {
		l := loginWith(server)
		_, renewed := l.use(goodOne)
		assert.True(t, l.isAliveWith(jarOf(renewed)), server)
		assert.Equal(t, server.slides, l.isAliveWith(jarOf(goodOne)), server)
	}
}

func TestReuseEndsTheLoginOnlyWhereItIsDetected(t *testing.T) {
	for _, detects := range []bool{false, true} {
		l := loginWith(traits{rotates: true, detectsReuse: detects})
		_, renewed := l.use(goodOne)
		l.use(goodOne)
		assert.Equal(t, !detects, l.accepts(renewed))
	}
}

func TestAStaleCookieEndsTheLoginOnlyIfItIsASpentToken(t *testing.T) {
	for _, isSpent := range []bool{false, true} {
		l := loginWith(traits{rotates: true, detectsReuse: true, staleIsSpent: isSpent})
		l.use(staleOne)
		assert.Equal(t, !isSpent, l.accepts(goodOne))
	}
}

func TestARenewedCookieIsNotLost(t *testing.T) {
	l := loginWith(traits{slides: true})
	_, renewed := l.use(goodOne)
	before := jarOf(slices.Concat(staleOne, goodOne))
	assert.Equal(t, []role{stale}, l.lost(before, jarOf(renewed)))
	assert.Equal(t, []role{good}, l.lost(before, jarOf(staleOne)))
}
