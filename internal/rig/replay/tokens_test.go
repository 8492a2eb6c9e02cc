package replay

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestATokenIsStoredOnce(t *testing.T) {
	one, other := strings.Repeat("a", 90), strings.Repeat("b", 90)
	line := `["x=` + one + `","` + other + `","\u0001` + one + `","` + one + `"]`
	lifted := liftTokens([]byte(line))
	assert.Equal(t, 1, strings.Count(string(lifted), "\n"+one))
	assert.Less(t, len(lifted), len(line))
	restored, err := restoreTokens(lifted)
	require.NoError(t, err)
	assert.Equal(t, line, string(restored))

	_, err = restoreTokens([]byte(mark + "0" + mark))
	assert.Error(t, err)
}
