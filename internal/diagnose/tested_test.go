package diagnose

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/conflict"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/rfc6265"
)

func TestATestOutranksWhatWasSeen(t *testing.T) {
	const own, wide = "id=1 api.example.com", "id=2 .example.com"
	for name, c := range map[string]struct {
		own, wide conflict.Result
		then      func(*Scene)
		purged    []string
		basis     conflict.Basis
	}{
		"agrees":                  {conflict.Works, conflict.Fails, nil, []string{wide}, conflict.Test},
		"disagrees":               {conflict.Fails, conflict.Works, nil, []string{own}, conflict.Test},
		"none works":              {conflict.NoneWorks, conflict.NoneWorks, nil, nil, ""},
		"unclear":                 {conflict.Unclear, conflict.Unclear, nil, nil, ""},
		"one untried":             {conflict.Fails, 0, nil, []string{wide}, conflict.Guess},
		"a value changed":         {conflict.Works, conflict.Fails, func(s *Scene) { s.Cookies[1].Value = "3" }, []string{"id=3 .example.com"}, conflict.Guess},
		"the good one is renewed": {conflict.Fails, conflict.Works, func(s *Scene) { s.Cookies[1].Value = "3" }, []string{own}, conflict.Test},
		"protected":               {conflict.Fails, conflict.Works, func(s *Scene) { s.Protected = map[rfc6265.Key]bool{s.Cookies[0].Key: true} }, nil, ""},
	} {
		s := scene(own, wide)
		s.sawSet(0, "api.example.com")
		s.Tests = conflict.Tests{s.Cookies[0].Key: {Value: "1", Result: c.own}, s.Cookies[1].Key: {Value: "2", Result: c.wide}}
		if c.then != nil {
			c.then(s)
		}
		plan, basis := PurgeOf(s.Findings())
		assert.Equal(t, c.purged, cookietest.Shorthands(plan), name)
		assert.Equal(t, c.basis, basis, name)
	}
}
