package har

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/record"
)

func TestHeadersReadAsTheyWereSent(t *testing.T) {
	for listed, want := range map[string]string{
		"ì‚¬ìš©ìž\u0090=Ã©":                "사용자=é", // Windows-1252
		"ì\u0082¬ì\u009a©ì\u009e\u0090=Ã©": "사용자=é", // Latin-1
		"a=café; b=cafÃ©":                  "a=café; b=café",
		"a=Ã":                              "a=Ã",

		"사용자=é": "사용자=é",
	} {
		entry := Entry{
			URL: "https://example.com/", StartedDateTime: "2026-01-01T00:00:00Z",
			RequestHeaders: record.Headers{{Name: "Cookie", Value: listed}}, ResponseHeaders: record.Headers{{Name: "Set-Cookie", Value: listed}},
		}
		exchange, err := entry.Exchange()
		require.NoError(t, err)
		assert.Equal(t, want, exchange.Header)
		assert.Equal(t, []string{want}, exchange.SetCookie)
	}
}
