package record

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestCourses(t *testing.T) {
	// Each case ends with the flow, page, chain and hops of its last entry, and the page that it began on.
	for _, c := range [][3]string{
		{"a typed address", "open /a, open /b", "2 2 2 0 /a"},
		{"a link", "open /a, click /b", "1 2 2 0 /a"},
		{"a call", "open /a, click /b, get /c", "1 2 3 0 /b"},
		{"a page's redirects", "open /a, click /b /c, click /c /d, click /d", "1 2 2 2 /a"},
		{"a typed address's redirects", "open /a /b, open /b, get /c", "1 1 3 0 /b"},
		{"a call's redirect", "open /a, get /b /c, get /other, get /c", "1 1 2 1 /a"},
		{"a redirect is followed once", "open /a, get /b /c, get /c, get /c", "1 1 4 0 /a"},
		{"a redirect to itself", "open /a /a, open /a /a, open /a", "1 1 1 2 "},
		{"a new page ends the redirects", "open /a, get /b /c, click /d, click /c", "1 4 4 0 /d"},
		{"an image's redirect leads no page", "open /a, image /b /c, click /c", "1 3 3 0 /a"},
		{"a view has no ID, and moves the address", "open /a, show /routed, get /b", "1 1 2 0 /routed"},
		{"a write is no navigation", "open /a, write /a, get /b", "1 1 3 0 /a"},
	} {
		var log Log
		var e *Entry
		for step := range strings.SplitSeq(c[1], ", ") {
			e = log.add(entryOf(step))
		}
		assert.Equal(t, c[2], fmt.Sprint(e.Flow, e.Page, e.Chain, e.Hops, " ", e.Top.Path), c[0])
	}
}

func TestWhatIsHeardLateBelongsToThePageBefore(t *testing.T) {
	var log Log
	before := log.add(entryOf("open /a"))
	present := log.add(entryOf("click /b").with(func(e *Entry) { e.Started = e.Started.Add(time.Second) }))
	for _, late := range []string{"show /a", "get /c"} {
		assert.Equal(t, before.ID, log.add(entryOf(late)).Page, late)
	}
	assert.Equal(t, present.ID, log.Present(0).Page)
	assert.Equal(t, present.URL, log.Present(0).Top)
}

func TestEachTabHasItsOwnCourse(t *testing.T) {
	var log Log
	in := func(tab int, step string) *Entry {
		return log.add(entryOf(step).with(func(e *Entry) { e.Live = &Live{Tab: tab} }))
	}
	start := in(1, "open /a /b")
	assert.Zero(t, in(2, "open /b").Hops)
	assert.Equal(t, start.ID, in(1, "open /b").Chain)
	log.add(entryOf("show /frame").with(func(e *Entry) { e.Live, e.View.Frame = &Live{Tab: 1}, 7 }))
	assert.Equal(t, onAPI("/b"), log.Present(1).Top, "a frame's view moves nothing")
	assert.Zero(t, log.Present(3))
}

func TestIsOneApp(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"a.test", "a.test"}: true, {"a.test", "www.a.test"}: true, {"localhost", "127.0.0.1"}: true,
		{"a.test", "api.a.test"}: false, {"localhost", "a.localhost"}: false, {"a.test", ""}: false,
	} {
		assert.Equal(t, want, IsOneApp(pair[0], pair[1]), pair)
		assert.Equal(t, want, IsOneApp(pair[1], pair[0]), pair)
	}
}
