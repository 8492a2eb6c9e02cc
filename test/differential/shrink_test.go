package differential

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/rfc6265"
)

func TestShrinkKeepsOnlyTheCause(t *testing.T) {
	const page = "https://example.com/"
	steps := []Step{
		{URL: "https://other.test/", SetCookie: []string{"x=1"}},
		{URL: page, Frames: []string{page}, Date: "Mon, 15 Jun 2020 12:00:00 GMT", SetCookie: []string{"a=1; Secure", "b=1; Path=/; Max-Age=+0; HttpOnly"}},
		{URL: "https://third.test/"},
		{URL: page, Initiator: page},
		{URL: page},
	}
	play := func(steps []Step) ([]string, error) { return Engine(rfc6265.Firefox)(steps), nil }

	found, err := Shrink(steps, Engine(rfc6265.Chromium), play)
	require.NoError(t, err)
	assert.Equal(t, &Disagreement{Steps: []Step{{URL: page, SetCookie: []string{"b=1; Max-Age=+0"}}, {URL: page}}, Received: "b=1"}, found)

	found, err = Shrink(steps, Engine(rfc6265.Firefox), play)
	require.NoError(t, err)
	assert.Nil(t, found)
}
