package diagnose

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/rfc6265"
)

func TestAFileMayListTheLoserOfARaceFirst(t *testing.T) {
	call := func(path string, status, started, answered int, header string, setCookie ...string) *record.Entry {
		at := func(ms int) time.Time { return cookietest.Now.Add(time.Duration(ms) * time.Millisecond) }
		e := &record.Entry{Status: status, Started: at(started), Answered: at(answered), Header: header, SetCookie: setCookie}
		e.URL, e.Method, e.HeaderKnown = addressOf("app.example.com"+path), "GET", true
		return e
	}
	for name, c := range map[string]struct {
		deletedAt int
		want      []string
	}{
		"the deletion arrives last":  {500, []string{"lost race"}},
		"the deletion arrives first": {150, nil},
	} {
		replay := NewReplay(rfc6265.Chromium, func(string) *known.Stack { return nil })
		replay.Record(call("/login", 200, 0, 10, "", "refresh_token=one"))
		replay.Record(call("/refresh", 401, 100, c.deletedAt, "refresh_token=one", "refresh_token=; Max-Age=0"))
		replay.Record(call("/refresh", 200, 101, 200, "refresh_token=one", "refresh_token=two"))
		if c.want == nil {
			replay.Record(call("/home", 200, 600, 610, "refresh_token=two"))
		} else {
			replay.Record(call("/home", 401, 600, 610, ""))
		}
		assert.Equal(t, c.want, problemsIn(replay.Summary().Findings), name)
	}
}
