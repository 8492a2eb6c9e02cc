package rfc6265

import (
	"bytes"
	"cmp"
	"encoding/json"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/rig/shareddata"
)

func TestHTTPStateCases(t *testing.T) {
	var cases []struct {
		Test     string
		Received []string
		SentTo   string `json:"sent-to"`
		Sent     []struct{ Name, Value string }
	}
	require.NoError(t, json.Unmarshal(shareddata.Read(t, "http-state/parser.json"), &cases))
	clock := time.Date(2017, 1, 1, 0, 0, 0, 0, time.UTC)
	ran := 0
	for _, c := range cases {
		if strings.HasPrefix(c.Test, "DISABLED_") {
			continue
		}
		ran++
		id := strings.ReplaceAll(strings.ToLower(c.Test), "_", "-")
		origin, err := url.Parse("http://home.example.org:8888/cookie-parser?" + id)
		require.NoError(t, err)
		target, err := origin.Parse(cmp.Or(c.SentTo, "/cookie-parser-result?"+id))
		require.NoError(t, err)

		jar := NewJar(RFC6265)
		for _, line := range c.Received {
			jar.Store(line, Response{Request: visit(origin.String())}, clock)
		}
		var want []string
		for _, pair := range c.Sent {
			want = append(want, pair.Name+"="+pair.Value)
		}
		assert.Equal(t, strings.Join(want, "; "), jar.Header(visit(target.String()), clock), "%s %q", c.Test, c.Received)
	}
	assert.Equal(t, 218, ran)
}

func TestRecordedBrowserAnswers(t *testing.T) {
	for _, rules := range []Rules{Chromium, Firefox} {
		var recording struct {
			Recorded time.Time
			Cases    []struct {
				ID, URL, Header string
				Steps           []struct {
					URL       string
					SetCookie []string
				}
			}
		}
		require.NoError(t, json.Unmarshal(shareddata.Read(t, "browsers/"+rules.String()+"-http-state.json"), &recording))
		require.Len(t, recording.Cases, 218)
		for _, c := range recording.Cases {
			jar := NewJar(rules)
			for _, step := range c.Steps {
				for _, line := range step.SetCookie {
					jar.Store(line, Response{Request: visit(step.URL)}, recording.Recorded)
				}
			}
			assert.Equal(t, c.Header, jar.Header(visit(c.URL), recording.Recorded), "%s %s %q", rules, c.ID, c.Steps)
		}
	}
}

func TestDateCases(t *testing.T) {
	ran := 0
	for _, file := range []string{"examples.json", "bsd-examples.json"} {
		data := shareddata.Read(t, "http-state/dates/"+file)
		var cases []struct{ Test, Expected string }
		require.NoError(t, json.Unmarshal(data[max(0, bytes.Index(data, []byte("[\n"))):], &cases))
		for _, c := range cases {
			ran++
			got := ""
			if date, ok := ParseDate(c.Test); ok {
				got = date.Format("Mon, 02 Jan 2006 15:04:05 GMT")
			}
			assert.Equal(t, c.Expected, got, c.Test)
		}
	}
	assert.Equal(t, 70, ran)
}

func TestPublicSuffixCases(t *testing.T) {
	canonical := func(host string) string {
		if host == "null" {
			return ""
		}
		name, err := CanonicalHost(host)
		require.NoError(t, err)
		return name
	}
	ran := 0
	for line := range strings.Lines(string(shareddata.Read(t, "psl/tests.txt"))) {
		fields := strings.Fields(line)
		if len(fields) == 0 || strings.HasPrefix(line, "//") {
			continue
		}
		ran++
		got, _ := registrableDomain(canonical(fields[0]))
		assert.Equal(t, canonical(fields[1]), got, fields[0])
	}
	assert.Equal(t, 78, ran)
}
