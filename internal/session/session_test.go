package session_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/conflict"
	"cookieclash/internal/experiment"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/rig/paneltest"
	"cookieclash/internal/session"
)

const profile = "https://api.example.com/me"

// turnedAway records a page whose call gets 401, in a browser with two cookies of one name.
func turnedAway(b *paneltest.Browser, sender session.Sender) *session.Session {
	b.Request(cookietest.Now, b.News.Page).Request.Type = "main_frame"
	b.Request(cookietest.Now, profile).Request.Status = 401
	s := session.New(session.Config{Jar: b, Events: b, Sender: sender, Storage: b, Now: func() time.Time { return cookietest.Now }})
	s.Refresh()
	return s
}

func TestRecordDiagnoseTestPurge(t *testing.T) {
	b := paneltest.NewBrowser(paneltest.Clash...)
	b.Server = func(r session.Repeat) session.Repeated {
		if cookies := r.Headers[len(r.Headers)-1].Value; r.Address == profile && strings.Contains(cookies, "id=stale") {
			return session.Repeated{Answer: experiment.Answer{Status: 401}}
		}
		return session.Repeated{Answer: experiment.Answer{Status: 200}}
	}
	s := turnedAway(b, b)
	require.NoError(t, s.Failure())

	site := s.Page.SiteNamed("example.com")
	assert.Equal(t, 401, s.Diagnosis.SiteAccount(site).Failed.Status)
	assert.Len(t, s.Diagnosis.Conflicts(site), 1)

	click := s.Tests.OneClick(site)
	require.Equal(t, conflict.Test, click.Basis)
	s.Tests.Purge(click)
	for s.Tests.Experiment().Running() {
		s.Refresh()
	}
	assert.Equal(t, []string{"id=good api.example.com"}, b.Held())
	assert.Empty(t, s.Diagnosis.Conflicts(site))

	step, found := s.Changes.LastStep()
	require.True(t, found)
	s.Changes.Undo(step)
	assert.ElementsMatch(t, paneltest.Clash, b.Held())
}

func TestNoTestIsOfferedWithoutASender(t *testing.T) {
	s := turnedAway(paneltest.NewBrowser(paneltest.Clash...), nil)
	site := s.Page.SiteNamed("example.com")
	assert.Nil(t, s.Tests.OneClick(site))
	assert.Nil(t, s.Tests.Suspect(site))
}
