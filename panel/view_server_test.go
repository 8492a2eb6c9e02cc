package panel

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAGuessDecidesNothingUntilChosen(t *testing.T) {
	s := open(t, append([]string{"csrftoken=x api.example.com"}, clash...)...)
	s.see("Guess: Django?", "read by Go, Express", "read by Django, FastAPI")
	s.use("server", 0, "django")
	s.see("Django reads this")
	assert.NotContains(t, s.text(), "read by")
	s.use("server", 0, "")
	s.see("Guess: Django?", "read by Go, Express")
}

func TestAnUnknownServerIsShownAndDecidesNothing(t *testing.T) {
	s := open(t, clash...)
	s.browser.local["settings"] = `{"version":1,"servers":{"example.com":"phoenix"}}`
	s.refresh()
	s.see("Unknown: phoenix", "read by Go, Express")
}

func TestWhichMemberEachServerReads(t *testing.T) {
	emptyLast := []string{"id=1 api.example.com", "id= .example.com"}
	for _, c := range []struct {
		server        string
		cookies, want []string
	}{
		{"go", clash, []string{"Go reads this", ""}},
		{"django", emptyLast, []string{"", "Django reads this, though it is empty"}},
		{"", emptyLast, []string{"read by Go, Express, PHP…", "read by Django, FastAPI… though it is empty"}},
		{"aspnet", emptyLast, []string{"ASP.NET Core reads this (going by its source)", "ASP.NET Core skips an empty value (going by its source)"}},
		{"nginx", append([]string{"ID=0 .example.com"}, clash...), []string{"", ""}},
		{"nginx", append([]string{"ID=0 app.example.com"}, clash...), []string{"nginx reads this", ""}},
		{"django", []string{"t.0=a .example.com", "t.1=b .example.com", "t.0=c api.example.com"}, []string{"Django reads part of this", "Django reads this"}},
	} {
		s := open(t, c.cookies...)
		s.use("server", 0, c.server)
		site := s.panel.diagnosed(s.panel.sites[0])
		assert.Equal(t, c.want, s.panel.readers(site, &site.conflicts[0]), c.server)
	}
}
