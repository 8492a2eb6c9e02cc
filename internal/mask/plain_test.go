package mask

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestWordsAndSmallNumbersStay(t *testing.T) {
	for _, segment := range strings.Fields(`login dashboard wp-login.php wp-admin j_spring_security_check openid-configuration
		.well-known signin-oidc csrf-cookie oauth2 v1 42 2026 authentication signInWithPassword graphql webhooks forgot-password
		favicon.ico index.html SAML2 Account AccessDenied sign_in my-account checkout settings users orders me _next`) {
		assert.True(t, IsPlain(segment), segment)
	}
}

// The figures in docs/privacy.md are this test's, run with -v.
func TestFewGeneratedSecretsPassForWords(t *testing.T) {
	const each, small, capitals = 10_000, "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	const digits = "0123456789"
	const alphanumerics = small + capitals + digits
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(alphabet string, least, most int) string {
		text := make([]byte, least+random.IntN(most-least+1))
		for i := range text {
			text[i] = alphabet[random.IntN(len(alphabet))]
		}
		return string(text)
	}
	grouped := func(alphabet string) string {
		return fmt.Sprint(draw(alphabet, 4, 4), "-", draw(alphabet, 4, 4), "-", draw(alphabet, 4, 4), "-", draw(alphabet, 4, 4))
	}
	for _, kind := range []struct {
		name     string
		mostKept int
		secret   func() string
	}{
		{"16 to 21 small letters", 0, func() string { return draw(small, 16, 21) }},
		{"16 to 21 small letters and digits", 2, func() string { return draw(small+digits, 16, 21) }},
		{"16 to 21 of base64url", 2, func() string { return draw(alphanumerics+"-_", 16, 21) }},
		{"16 to 40 hex digits", 0, func() string { return draw(digits+"abcdef", 16, 40) }},
		{"card numbers", 0, func() string { return grouped(digits) }},
		{"keys in groups of capitals", 0, func() string { return grouped(capitals + digits) }},
		{"keys in groups of small letters", 5, func() string { return grouped(small) }},
		{"codes of 6 to 10 digits", 0, func() string { return draw(digits, 6, 10) }},
		{"8 to 15 letters and digits", 30, func() string { return draw(alphanumerics, 8, 15) }},
		{"8 to 15 small letters", 200, func() string { return draw(small, 8, 15) }},
	} {
		kept := 0
		for range each {
			if IsPlain(kind.secret()) {
				kept++
			}
		}
		t.Logf("%s: %d of %d kept", kind.name, kept, each)
		assert.LessOrEqual(t, kept, kind.mostKept, kind.name)
	}
}
