package diagnose

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cookieclash/internal/conflict"
	"cookieclash/internal/record"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/rig/proptest"
	"cookieclash/rfc6265"
)

func (s *Scene) sawSet(index int, host string) {
	if s.Origins == nil {
		s.Origins = map[rfc6265.Key]record.Origin{}
	}
	cookie := s.Cookies[index]
	s.Origins[cookie.Key] = record.Origin{URL: cookietest.URL("https://" + host), Value: cookie.Value, Order: len(s.Origins)}
}

func TestStaleRules(t *testing.T) {
	const own, wide, api = "a=1 api.example.com", "a=2 .example.com", "api.example.com"
	for name, c := range map[string]struct {
		cookies    []string
		arrange    func(*Scene)
		purged     []string
		difference string
	}{
		"parent domain":      {cookies: []string{own, wide}, purged: []string{wide}},
		"empty child":        {cookies: []string{"a= api.example.com", wide}, difference: "domain"},
		"only the flag":      {cookies: []string{own, "a=2 .api.example.com"}, difference: "host-only flag"},
		"only the path":      {cookies: []string{"a=2 api.example.com/x", own}, difference: "path"},
		"every chunk":        {cookies: []string{own, "a.0=2 .example.com", "a.1=3 .example.com"}, purged: []string{"a.0=2 .example.com", "a.1=3 .example.com"}},
		"protected":          {[]string{own, wide}, func(s *Scene) { s.Protected = map[rfc6265.Key]bool{s.Cookies[1].Key: true} }, nil, "domain"},
		"moved to Domain":    {[]string{own, wide}, func(s *Scene) { s.sawSet(0, api); s.sawSet(1, api) }, []string{own}, ""},
		"set by a sibling":   {[]string{own, wide}, func(s *Scene) { s.sawSet(1, "dev.example.com") }, []string{wide}, ""},
		"overwritten since":  {[]string{own, wide}, func(s *Scene) { s.sawSet(1, api); s.Cookies[1].Value = "3" }, []string{"a=3 .example.com"}, ""},
		"live on other path": {[]string{"a=2 .example.com/x", own}, func(s *Scene) { s.sawSet(0, api) }, nil, "domain and path"},
		"live for another host": {
			[]string{own, wide, "a=3 dev.example.com"},
			func(s *Scene) { s.sawSet(0, api); s.sawSet(1, "dev.example.com") },
			[]string{"a=3 dev.example.com"}, "domain",
		},
	} {
		s := scene(c.cookies...)
		if c.arrange != nil {
			c.arrange(s)
		}
		conflicts := s.Conflicts()
		require.NotEmpty(t, conflicts, name)
		assert.Equal(t, c.purged, cookietest.Shorthands(conflict.PurgePlan(conflicts)), name)
		assert.Equal(t, c.difference, conflicts[0].Difference(), name)
	}
}

var (
	someHosts = []string{"example.com", "api.example.com", "v2.api.example.com", "app.example.com"}
	somePaths = []string{"/", "/x", "/x/y", "/z"}
)

func drawScene(t *rapid.T) *Scene {
	cookie := rapid.Custom(func(t *rapid.T) rfc6265.Cookie {
		return rfc6265.Cookie{
			Key: rfc6265.Key{
				Name:     rapid.SampledFrom([]string{"a", "auth", "auth.0", "auth.1"}).Draw(t, "name"),
				Domain:   rapid.SampledFrom(someHosts).Draw(t, "domain"),
				HostOnly: rapid.Bool().Draw(t, "hostOnly"),
				Path:     rapid.SampledFrom(somePaths).Draw(t, "path"),
				Partition: rapid.SampledFrom([]rfc6265.Partition{
					{}, {}, {TopLevelSite: "https://example.com"}, {TopLevelSite: "https://other.test", CrossSiteAncestor: true},
				}).Draw(t, "partition"),
			},
			Value:    rapid.SampledFrom([]string{"1", "2", ""}).Draw(t, "value"),
			SameSite: rapid.SampledFrom([]rfc6265.SameSite{rfc6265.SameSiteLax, rfc6265.SameSiteNone}).Draw(t, "sameSite"),
		}
	})
	s := scene()
	s.Cookies = rapid.SliceOfNDistinct(cookie, 2, 14, func(c rfc6265.Cookie) rfc6265.Key { return c.Key }).Draw(t, "cookies")
	s.Protected = map[rfc6265.Key]bool{}
	for i, c := range s.Cookies {
		s.Protected[c.Key] = rapid.IntRange(0, 5).Draw(t, "protected") == 5
		if host := rapid.SampledFrom(someHosts).Draw(t, "setter"); c.MatchesHost(host) && rapid.Bool().Draw(t, "seen") {
			s.sawSet(i, host)
		}
	}
	return s
}

// travelsWithTwin asks the engine about every request, independently of how conflicts are found.
func travelsWithTwin(s *Scene, cookie rfc6265.Cookie) bool {
	jar := rfc6265.NewJar(s.Rules, s.Cookies...)
	isTwin := func(other rfc6265.Cookie) bool {
		sameFamily := (other.Name == "a") == (cookie.Name == "a")
		other.Name = cookie.Name
		return sameFamily && other.Key != cookie.Key
	}
	for _, host := range someHosts {
		for _, path := range somePaths {
			for _, frames := range [][]rfc6265.URL{nil, {cookietest.URL("https://other.test")}} {
				sent := jar.Send(rfc6265.Request{URL: cookietest.URL("https://" + host + path), Frames: frames}, s.Now)
				if slices.Contains(sent, cookie) && slices.ContainsFunc(sent, isTwin) {
					return true
				}
			}
		}
	}
	return false
}

func TestNoPlanRemovesWhatItMustNot(t *testing.T) {
	purged := 0
	proptest.Check(t, func(t *rapid.T) {
		s := drawScene(t)
		// Chunks of one cookie share their attributes.
		for _, whole := range conflict.Wholes(s.Cookies) {
			for _, part := range whole.Parts {
				s.Cookies[slices.IndexFunc(s.Cookies, func(c rfc6265.Cookie) bool { return c.Key == part.Key })].SameSite = whole.Parts[0].SameSite
			}
		}
		conflicts := s.Conflicts()
		plan := conflict.PurgePlan(conflicts)
		purged += len(plan)
		for _, cookie := range plan {
			assert.False(t, s.Protected[cookie.Key], "protected: %v", cookie)
			assert.True(t, travelsWithTwin(s, cookie), "outside any conflict: %v", cookie)
		}
		var inConflict []rfc6265.Cookie
		for _, clash := range conflicts {
			carried := clash.Carried()
			inConflict = append(inConflict, carried...)
			assert.True(t, slices.ContainsFunc(carried, func(c rfc6265.Cookie) bool { return !slices.Contains(plan, c) }), "nothing left of %v", clash)
		}
		for _, cookie := range s.Cookies {
			assert.Equal(t, travelsWithTwin(s, cookie), slices.Contains(inConflict, cookie), "%v", cookie)
		}
	})
	assert.Greater(t, purged, 150, "the generator should produce plans to check")
}
