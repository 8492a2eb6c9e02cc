package rfc6265

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEscapedDotSegmentsAreResolved(t *testing.T) {
	for path, want := range map[string]string{
		"/a/b/%2e%2e/c": "/a/c", "/a/b/.%2E/c": "/a/c", "/a/b/%2E./c": "/a/c", "/a/%2e/c": "/a/c", "/a/b/%2e%2e": "/a/", "/%2e%2e/c": "/c",
		"/a/%2e%2e%2e/c": "/a/%2e%2e%2e/c", "/a/%2e%2e%2fc": "/a/%2e%2e%2fc", "/a/%252e%252e/c": "/a/%252e%252e/c",
	} {
		assert.Equal(t, want, visit("https://example.com"+path).URL.Path, path)
	}
}

func TestOnlyChromiumEscapesAVerticalBar(t *testing.T) {
	const address = "https://example.com/a|b/c"
	for rules, want := range map[Rules]struct{ path, header string }{
		Chromium: {"/a%7Cb", "default=1; escaped=1"},
		Firefox:  {"/a|b", "default=1; bare=1"},
		RFC6265:  {"/a|b", "default=1; bare=1"},
	} {
		jar := NewJar(rules)
		assert.Equal(t, want.path, store(jar, address, "default=1").Cookie.Path, rules)
		bare := store(jar, address, "bare=1; Path=/a|b").Cookie
		store(jar, address, "escaped=1; Path=/a%7Cb")
		assert.Equal(t, want.header, Header(jar.Send(visit(address), noon)), rules)
		assert.Equal(t, rules == Chromium, rules.Withholds(bare, visit(address), noon) != nil, rules)
	}
}
