package mask

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/known"
	"cookieclash/rfc6265"
)

func TestTextHidesSecretsAndKeepsTheSentence(t *testing.T) {
	m := Of([]rfc6265.Cookie{{Value: "sunflower"}, {Value: "login"}, {Key: rfc6265.Key{Path: `/, prefs=a "b c" d`}}})
	for text, want := range map[string]string{
		"GET a.test/reset-password/correct-horse got 401.": "GET a.test/reset-password/... got 401.",
		"Set ok (GET /u/48213/login) > Stored":             "Set ok (GET /u/.../login) > Stored",
		"a.test/garden/sunflower.":                         "a.test/garden/....",
		"a.test/(S(lit3py55t21z5v55vlm25s55))/home":        "a.test/.../home",
		"is https://me:pw@a.test:81/me?a=b, which":         "is https://...@a.test:81/me?..., which",
		"a=; Path=/app;jsessionid=1A2B; Max-Age=0":         "a=; Path=/app;...; Max-Age=0",
		"has Path=/, sessionid=hunter2.":                   "has Path=/, sessionid=....",
		`on a.test/, prefs=a "b c" d is`:                   "on a.test/,... is",
	} {
		assert.Equal(t, want, m.Text(text))
		assert.Equal(t, text, Off().Text(text))
	}
}

func TestRoutesAndLinesToPasteStay(t *testing.T) {
	texts := []string{
		"GET shop.test/api/v2/orders/42/invoices got 401", "GET /api/token/refresh/", "/auth/sessions/new", "withheld/third-party",
		"Set-Cookie: wordpress_logged_in_4f9a27c1=VALUE; Path=/wp-admin; Domain=pr-8f3a9c2b1d.test; SameSite=Lax",
		`response.delete_cookie("a", path="/", samesite="Lax")`, "has Path=/shop, Domain=a.test",
	}
	for _, pack := range known.Packs {
		for _, place := range pack.Places {
			texts = append(texts, place.Where)
			for _, line := range place.Lines {
				texts = append(texts, line)
			}
		}
	}
	for _, text := range texts {
		assert.Equal(t, text, Masker{}.Text(text))
	}
}

func TestQuoteAlsoHidesWhatAServerMaySay(t *testing.T) {
	m := Of([]rfc6265.Cookie{{Value: "sunflower"}})
	for text, want := range map[string]string{
		"Session sunflower of maria@a.test ended":                    "Session ... of ...@a.test ended",
		`Bad token "x7K2p9Qz4LmB" or eyJhbGciOiJub25lIn0.e30.c2ln`:   `Bad token "..." or ...`,
		`Expected sid=abc; csrf="a b"`:                               `Expected sid=...; csrf=..."`,
		"Origin checking failed - https://pr-8f3a9c2b1d.test:8443 -": "Origin checking failed - https://pr-8f3a9c2b1d.test:8443 -",
	} {
		assert.Equal(t, want, m.Quote(text))
	}
}

func TestInert(t *testing.T) {
	assert.Equal(t, "a::b\n \u00a0\\u003a:error::x##\\u005by]", Inert("a::b\n \u00a0::error::x##[y]"))
}
