package record

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/rfc6265"
)

func onAPI(path string) rfc6265.URL { return cookietest.URL("https://api.example.com" + path) }

func TestResolve(t *testing.T) {
	for location, want := range map[string]rfc6265.URL{
		"":                            {},
		"/login?next=https://x.test/": onAPI("/login"),
		"login":                       onAPI("/a/login"),
		"../login":                    onAPI("/login"),
		"?page=2":                     onAPI("/a/b"),
		"//id.example.com/x":          cookietest.URL("https://id.example.com/x"),
		"http://other.test/x#y":       cookietest.URL("http://other.test/x"),
	} {
		assert.Equal(t, want, Resolve(onAPI("/a/b"), location), location)
	}
}
