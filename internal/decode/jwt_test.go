package decode

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/cookietest"
)

func TestJWT(t *testing.T) {
	jwt := cookietest.JWT(`{"user_id":9007199254740993,"iss":"dev","exp":1800000000}`)
	for _, value := range []string{jwt, `"Bearer ` + jwt + `"`, "Bearer%20" + jwt} {
		token, ok := JWT(value)
		assert.True(t, ok, value)
		assert.Equal(t, "9007199254740993", token.User)
		assert.Equal(t, "dev", token.Issuer)
		assert.Equal(t, time.Unix(1800000000, 0), token.Expires)
	}
	for _, value := range []string{"", "GA1.2.key", "eyJ.eyJ.x", cookietest.JWT(`[1]`)} {
		_, ok := JWT(value)
		assert.False(t, ok, value)
	}
}

func TestTextBeforeATokenIsNoHeader(t *testing.T) {
	// "e1e3" decodes to text that starts with a brace.
	_, ok := JWT("e1e3eyJhbGciOiJIUzI1NiJ9.e30.c2ln")
	assert.False(t, ok)
}
