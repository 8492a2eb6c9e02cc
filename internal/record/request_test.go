package record

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/cookietest"
)

type predicates map[string]func(*Entry) bool

// of names those that hold, in alphabetical order.
func (p predicates) of(e *Entry) string {
	return strings.Join(slices.DeleteFunc(slices.Sorted(maps.Keys(p)), func(name string) bool { return !p[name](e) }), " ")
}

func TestKindsOfRequest(t *testing.T) {
	kinds := predicates{
		"request": (*Entry).IsRequest, "call": (*Entry).IsCall, "page": (*Entry).IsPage, "document": (*Entry).IsDocument,
		"socket": (*Entry).IsSocket, "writes": (*Entry).Writes, "third-party": (*Entry).IsThirdParty, "maybe-ignored": (*Entry).MayBeIgnored,
	}
	const other = "https://api.example.com:8443"
	for i, c := range []struct {
		step   string
		change func(*Entry)
		want   string
	}{
		{"click /", func(e *Entry) { e.CrossSite, e.Origin = true, other }, "call document page request"},
		{"get /", func(e *Entry) { e.CrossSite = true }, "call request third-party"},
		{"get /", func(e *Entry) { e.Method = "DELETE" }, "call request writes"},
		{"get /", func(e *Entry) { e.Method = "OPTIONS" }, ""},
		{"get /", func(e *Entry) { e.Destination = "iframe" }, "call document request"},
		{"get /", func(e *Entry) { e.Live = &Live{Type: "sub_frame"} }, "call document request"},
		{"get /", func(e *Entry) { e.Live = &Live{Type: "websocket"} }, "call request socket"},
		{"get /", func(e *Entry) { e.Status = 101 }, "call request socket"},
		{"get /", func(e *Entry) { e.Origin = other }, "call maybe-ignored request"},
		{"get /", func(e *Entry) { e.Origin, e.Header = other, "a=1" }, "call request"},
		{"get /", func(e *Entry) { e.Origin, e.StorageAccess = other, "active" }, "call request"},
		{"get /a", func(e *Entry) { e.Origin = "https://api.example.com" }, "call request"},
		{"image /", func(*Entry) {}, "request"},
		{"write /", func(*Entry) {}, ""},
		{"show /", func(*Entry) {}, ""},
	} {
		assert.Equal(t, c.want, kinds.of(entryOf(c.step).with(c.change)), i)
	}
}

func TestKindsOfAnswer(t *testing.T) {
	kinds := predicates{
		"succeeded": (*Entry).Succeeded, "served": (*Entry).IsServed, "redirects": (*Entry).Redirects, "tidies": (*Entry).OnlyTidies,
		"turned-away": (*Entry).IsTurnedAway, "large": (*Entry).TooLarge, "loops": (*Entry).Loops,
		"error": func(e *Entry) bool { return IsError(e.Status) },
	}
	for want, statuses := range map[string][]int{
		"served succeeded": {101, 200, 304}, "error turned-away": {401, 403, 419}, "error": {400, 422, 500},
		"error large turned-away": {431}, "": {0, 404, 405, 429, 501, 503},
	} {
		for _, status := range statuses {
			assert.Equal(t, want, kinds.of(&Entry{Status: status}), status)
		}
	}
	for i, c := range []struct {
		e    *Entry
		want string
	}{
		{entryOf("open /a /b"), "redirects succeeded"},
		{entryOf("open /a https://other.test/a"), "redirects succeeded"},
		{entryOf("open /a /a/"), "redirects succeeded tidies"},
		{entryOf("open http://api.example.com/a /a"), "redirects succeeded tidies"},
		{entryOf("open /a /b").with(func(e *Entry) { e.Hops = 19 }), "loops redirects turned-away"},
		{entryOf("open /a").with(func(e *Entry) { e.Hops = 19 }), "served succeeded"},
		{entryOf("open /a").with(func(e *Entry) { e.NetError = "NS_ERROR_REDIRECT_LOOP" }), "loops turned-away"},
		{entryOf("get /a").with(func(e *Entry) { e.NetError = "net::ERR_ABORTED" }), "served succeeded"},
		{entryOf("get /a").with(func(e *Entry) { e.NetError = "net::ERR_FAILED" }), ""},
		{entryOf("get /a").with(func(e *Entry) { e.Denial = &Denial{} }), "turned-away"},
		{&Entry{Status: 400, Header: strings.Repeat("x", LargeHeader)}, "error large turned-away"},
	} {
		assert.Equal(t, c.want, kinds.of(c.e), i)
	}
}

func TestWhatARequestCarried(t *testing.T) {
	e := entryOf("get /app/me").with(func(e *Entry) { e.Sent = Pairs("sid=old; sid=new") })
	assert.True(t, e.Carried(new(cookietest.Cookie("sid=new example.com"))))
	assert.False(t, e.Carried(new(cookietest.Cookie("sid=other example.com"))))
	assert.True(t, e.CarriedName("sid"))
	assert.False(t, e.CarriedName("SID"))
	for scope, want := range map[string]bool{".example.com/app": true, "api.example.com": true, "example.com": false, ".example.com/ap": false} {
		assert.Equal(t, want, e.IsInScopeOf(cookietest.Cookie("sid=1 "+scope).Key), scope)
	}
}

func TestInTab(t *testing.T) {
	worker := &Entry{Live: &Live{Tab: 1, Served: []int{1, 2}}}
	assert.True(t, worker.InTab(2))
	assert.False(t, worker.InTab(3))
	assert.True(t, new(Entry).InTab(3), "a file's entry")
}
