package rfc6265

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var noon = time.Date(2026, 6, 1, 12, 0, 0, 0, time.UTC)

func visit(address string, frames ...string) Request {
	u, err := ParseURL(address)
	if err != nil {
		panic(err)
	}
	request := Request{URL: u}
	for _, frame := range frames {
		request.Frames = append(request.Frames, visit(frame).URL)
	}
	return request
}

func store(jar *Jar, address, line string) Outcome {
	return jar.Store(line, Response{Request: visit(address)}, noon)
}

func TestRefusalsNameEveryReason(t *testing.T) {
	const secure, plain = "https://api.example.com/", "http://api.example.com/"
	for _, c := range []struct {
		from, line string
		want       []Reason
	}{
		{secure, "=", []Reason{Malformed}},
		{secure, "a=\x01", []Reason{ControlCharacter}},
		{secure, "a=" + strings.Repeat("x", 4095), nil},
		{secure, "a=" + strings.Repeat("x", 4096), []Reason{TooLarge}},
		{secure, "a=1; Domain=app.example.com", []Reason{ForeignDomain}},
		{secure, "a=1; Domain=" + strings.Repeat("x", 1025), nil},
		{secure, "a=1; Domain=com", []Reason{PublicSuffix}},
		{"https://me.github.io/", "a=1; Domain=github.io", []Reason{PublicSuffix}},
		{"http://127.0.0.1/", "a=1; Domain=0.0.1", []Reason{ForeignDomain}},
		{plain, "a=1; Secure", []Reason{InsecureConnection}},
		{"http://localhost/", "a=1; Secure", nil},
		{secure, "a=1; SameSite=None; Partitioned", []Reason{SameSiteNoneInsecure, PartitionedWithoutSecure}},
		{secure, "__sECURE-a=1", []Reason{SecurePrefix}},
		{secure, "__Host-a=1; Secure; Path=/; Domain=api.example.com", []Reason{HostPrefix}},
		{secure, "__Host-a=1; Secure; Path=/", nil},
		{secure, "__Http-a=1; Secure", []Reason{HTTPPrefix}},
		{secure, "__Secure-a; Secure", []Reason{SecurePrefix}},
		{plain, "held=2; Path=/deep", []Reason{OverlaysSecure}},
	} {
		jar := NewJar(Chromium)
		store(jar, secure, "held=1; Secure; Domain=example.com")
		outcome := store(jar, c.from, c.line)
		assert.Equal(t, c.want, outcome.Reasons, "%.60s", c.line)
		assert.Equal(t, c.want != nil, outcome.Effect == Refused, "%.60s", c.line)
		for _, reason := range outcome.Reasons {
			assert.NotEqual(t, string(reason), reason.Explain())
		}
	}
}

func TestEffects(t *testing.T) {
	jar := NewJar(Chromium)
	for _, step := range []struct {
		line     string
		effect   Effect
		previous string
	}{
		{"a=1", Stored, ""},
		{"a=2; Domain=api.example.com", Stored, ""},
		{"a=3", Replaced, "1"},
		{"a=; Max-Age=0; Domain=example.com", DeletedNothing, ""},
		{"a=; Max-Age=0; Domain=.API.example.com", Deleted, "2"},
	} {
		outcome := store(jar, "https://api.example.com/", step.line)
		assert.Equal(t, step.effect, outcome.Effect, step.line)
		assert.Equal(t, step.previous, outcome.Previous.Value, step.line)
	}
	assert.Equal(t, "a=3", Header(jar.Cookies("example.com", noon)))
}

func TestHeaderOrderAfterOverwrite(t *testing.T) {
	for rules, want := range map[Rules]string{RFC6265: "deep=1; a=2; b=1; c=1", Chromium: "deep=1; b=1; c=1; a=2", Firefox: "deep=1; a=2; b=1; c=1"} {
		jar := NewJar(rules)
		for _, line := range []string{"a=1", "b=1", "c=1", "deep=1; Path=/x", "a=2", "b=1"} {
			store(jar, "https://example.com/", line)
		}
		assert.Equal(t, want, jar.Header(visit("https://example.com/x"), noon), rules)
	}
}

func TestLifetime(t *testing.T) {
	from := Response{Request: visit("https://example.com/"), Date: noon.Add(-3 * time.Hour)}
	for line, want := range map[string]time.Time{
		"a=1": {},
		"a=1; Max-Age=60; Expires=Thu, 01 Jan 1970 00:00:00 GMT": noon.Add(time.Minute),
		"a=1; Max-Age=99999999999":                               noon.AddDate(0, 0, 400),
		"a=1; Expires=Mon, 01 Jun 2026 10:00:00 GMT":             noon.Add(time.Hour),
	} {
		assert.Equal(t, want, NewJar(Chromium).Store(line, from, noon).Cookie.Expires, line)
	}
}

func TestWithholds(t *testing.T) {
	const api, other = "https://api.example.com/", "https://other.test/"
	link := Request{URL: visit(api).URL, Initiator: visit(other).URL}
	post := Request{URL: link.URL, Initiator: link.Initiator, Method: "POST"}
	for _, c := range []struct {
		line    string
		request Request
		want    []Reason
	}{
		{"a=1; Path=/x; Secure", visit("http://example.com/xy"), []Reason{OtherHost, OtherPath, InsecureConnection}},
		{"a=1; Max-Age=60", visit(api), []Reason{Expired}},
		{"a=1; HttpOnly", Request{URL: link.URL, Script: true}, []Reason{HTTPOnly}},
		{"a=1; SameSite=Strict", link, []Reason{CrossSite}},
		{"a=1; SameSite=Lax", link, nil},
		{"a=1", post, []Reason{CrossSite}},
		{"a=1", visit(api, other), []Reason{CrossSite}},
		{"a=1", visit(api, "https://app.example.com/"), nil},
		{"a=1; Secure; SameSite=None", visit(api, other), nil},
		{"a=1; Secure; SameSite=None; Partitioned", visit(api, other), []Reason{OtherPartition}},
	} {
		jar := NewJar(Chromium)
		cookie := store(jar, api, c.line).Cookie
		later := noon.Add(time.Hour)
		assert.Equal(t, c.want, Chromium.Withholds(cookie, c.request, later), c.line)
		assert.Equal(t, c.want == nil, len(jar.Send(c.request, later)) == 1, c.line)
	}
}

func TestFirefoxPartitionsEveryThirdPartyCookie(t *testing.T) {
	const api = "https://api.example.com/"
	embedded := visit(api, "https://www.other.test/")
	jar := NewJar(Firefox)
	store(jar, api, "own=1; Secure; SameSite=None")
	cookie := jar.Store("guest=1", Response{Request: embedded}, noon).Cookie
	assert.Equal(t, Partition{TopLevelSite: "https://other.test", CrossSiteAncestor: true}, cookie.Partition)
	assert.Equal(t, "guest=1", jar.Header(embedded, noon))
	assert.Equal(t, "own=1", jar.Header(visit(api), noon))
	assert.Empty(t, jar.Header(visit(api, "https://third.test/"), noon))
}

func TestEmptiedSiteTakesNoRoom(t *testing.T) {
	jar := NewJar(Chromium)
	jar.Delete(store(jar, "https://one.test/", "a=1").Cookie.Key)
	store(jar, "https://two.test/", "a=1")
	store(jar, "https://two.test/", "a=; Max-Age=0")
	assert.Empty(t, jar.sites)

	// Sweeping out an expired cookie must not lose the one that takes its place.
	store(jar, "https://three.test/", "a=1; Max-Age=1")
	later := noon.Add(time.Hour)
	jar.Store("a=2", Response{Request: visit("https://three.test/")}, later)
	assert.Equal(t, "a=2", jar.Header(visit("https://three.test/"), later))
}

func TestParseURL(t *testing.T) {
	for address, want := range map[string]string{
		"HTTPS://User:pw@Bücher.Example:443/a b/../ü?q#f": "https://xn--bcher-kva.example/%C3%BC",
		"ws://127.1:8080":         "http://127.0.0.1:8080/",
		"http://[0:0::1]/100%":    "http://[::1]/100%",
		"http://my_host.test/a/.": "http://my_host.test/a/",
	} {
		u, err := ParseURL(address)
		require.NoError(t, err)
		assert.Equal(t, want, u.String())
	}
	for _, address := range []string{"example.com", "about:blank", "http://", "http://a b/", "http://a:x/", "http://1.2.3.999/"} {
		_, err := ParseURL(address)
		assert.Error(t, err, address)
	}
}
