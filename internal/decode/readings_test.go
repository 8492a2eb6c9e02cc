package decode

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/cookietest"
)

func TestReadings(t *testing.T) {
	const object = "{\n  \"a\": 1\n}"
	for value, want := range map[string][]Reading{
		`{"a":1}`:                 {{"JSON", object}},
		`j%3A%7B%22a%22%3A1%7D`:   {{"URL-decoded, JSON", object}},
		`base64-eyJhIjoxfQ`:       {{"Base64, JSON", object}},
		`"7ZWc6riA7J207JW8"`:      {{"Base64", "한글이야"}},
		`aGVsbG8gd29ybGQ%3D`:      {{"URL-decoded", "aGVsbG8gd29ybGQ="}, {"Base64", "hello world"}},
		cookietest.JWT(`{"a":1}`): {{"JWT claims (signature not checked)", object}, {"JWT header", "{\n  \"alg\": \"HS256\"\n}"}},
		"GA1.2.792303348.1499":    nil,
		"9f86d081884c7d659a2f":    nil,
		"dark":                    nil,
		"100%":                    nil,
		"":                        nil,
	} {
		assert.Equal(t, want, Readings(value), value)
	}
}
