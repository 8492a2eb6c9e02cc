package record

import (
	"os"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheExtensionKeepsTheSameResponseHeaders(t *testing.T) {
	script, err := os.ReadFile("../../extension/background/requests.js")
	require.NoError(t, err)
	list := regexp.MustCompile(`(?s)const RESPONSE_HEADERS = .*?\[(.*?)\]`).FindSubmatch(script)
	require.NotNil(t, list)
	var inScript, inGo []string
	for _, name := range regexp.MustCompile(`"(.*?)"`).FindAllSubmatch(list[1], -1) {
		inScript = append(inScript, string(name[1]))
	}
	for name, rule := range headers {
		if rule.InResponse {
			inGo = append(inGo, name)
		}
	}
	assert.ElementsMatch(t, inGo, inScript)
}

func TestWhatIsKeptOfAHeader(t *testing.T) {
	for _, c := range [][3]string{
		{"www-authenticate", `Basic realm="maria"`, "Basic"},
		{"authorization", "Negotiate c2VjcmV0", "Negotiate "},
		{"x-api-key", "secret", "s"},
		{"x-xsrf-token", "a b", "a b"},
		{"retry-after", "60", "60"},
		{"x-other", "secret", ""},
	} {
		rule, kept := RuleFor(c[0])
		assert.Equal(t, c[2], rule.Cut(c[1]), c[0])
		assert.Equal(t, c[2] != "", kept, c[0])
	}
}
