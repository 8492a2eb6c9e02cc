package main

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAnEditLeavesTheRestOfALineAlone(t *testing.T) {
	const l line = `path="a b";path=/x; HttpOnly;  secure`
	assert.Equal(t, line(`path="a b"; HttpOnly;  secure; Path=/y`), l.with("Path=/y"))
	assert.Equal(t, line(`path="a b";path=/x; HttpOnly`), l.without("Secure"))
	assert.Equal(t, line(`path=c;path=/x; HttpOnly;  secure`), l.withValue(func(string) string { return "c" }))
}

func TestWhichLinesDelete(t *testing.T) {
	for l, deletes := range map[line]bool{
		`a=""; expires=Thu, 01 Jan 1970 00:00:00 GMT`: true, "a=deleted; expires=Thu, 01-Jan-1970 00:00:01 GMT": true, "a=; Max-Age=0": true,
		"a=1": false, "a=1; Max-Age=60; Expires=Thu, 01 Jan 1970 00:00:00 GMT": false,
	} {
		assert.Equal(t, deletes, l.deletes(), l)
	}
}

func TestAForeignValueKeepsItsShape(t *testing.T) {
	assert.Equal(t, "alice%7C1234578%7Cbca1.xyz", foreign("alice%7C1234567%7Cabf0.xyz"))
}

func TestARequestWithNoCookieLeftHasNoHeader(t *testing.T) {
	r := &http.Request{Header: http.Header{"Cookie": {"a=1; b=2"}}}
	editPairs(r, func(line) line { return "" })
	assert.NotContains(t, r.Header, "Cookie")
}
