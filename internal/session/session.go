// Package session is the application, with no view in it: it follows a browser's tab, keeps the account of its
// cookies current, and runs purges and tests. It knows the browser only as a Jar, Events and a Sender.
//
// Data flows one way: Refresh reads a snapshot, a view draws it, and an action changes the browser, which the
// next snapshot shows.
package session

import (
	"time"

	"cookieclash/internal/change"
	"cookieclash/internal/conflict"
	"cookieclash/internal/settings"
)

// Config is what a session runs on.
type Config struct {
	Jar    Jar
	Events Events
	// Sender may be nil, and then no test or reload is offered.
	Sender  Sender
	Storage settings.Storage
	Now     func() time.Time
}

// Session is what is known of one browser tab. Each part refers only to those above it.
// No two of their methods may run concurrently.
type Session struct {
	// Settings is for reading. Choices changes them, and reports what came of it.
	Settings  *settings.Settings
	Page      *Page
	Notice    *Notice
	Choices   *Choices
	Recording *Recording
	Traffic   *Traffic
	Changes   *Changes
	Diagnosis *Diagnosis
	Tests     *Tests
	WhatIfs   *WhatIfs

	events  Events
	failure error
}

// New returns a session that is empty until the first Refresh.
func New(c Config) *Session {
	s := &Session{events: c.Events, Settings: settings.New(c.Storage), Page: &Page{jar: c.Jar, now: c.Now}}
	s.Notice = &Notice{page: s.Page}
	s.Choices = &Choices{settings: s.Settings, page: s.Page, notice: s.Notice}
	s.Recording = &Recording{jar: c.Jar, events: c.Events, settings: s.Settings, viewer: s.Page}
	s.Traffic = &Traffic{settings: s.Settings, page: s.Page, recording: s.Recording}
	s.Changes = &Changes{
		settings: s.Settings, page: s.Page, notice: s.Notice,
		editor: change.Editor{Browser: c.Jar, Now: c.Now}, ownSteps: map[string]bool{},
	}
	s.Diagnosis = &Diagnosis{
		settings: s.Settings, page: s.Page, recording: s.Recording, traffic: s.Traffic, changes: s.Changes,
		tested: conflict.Tests{},
	}
	s.Tests = &Tests{
		sender: c.Sender, settings: s.Settings, page: s.Page, notice: s.Notice,
		recording: s.Recording, traffic: s.Traffic, changes: s.Changes, diagnosis: s.Diagnosis,
		pauses: map[string]pause{},
	}
	s.WhatIfs = &WhatIfs{events: c.Events, settings: s.Settings, page: s.Page, recording: s.Recording, traffic: s.Traffic}
	return s
}

// Now is the session's clock.
func (s *Session) Now() time.Time { return s.Page.now() }

// Failure is why the last snapshot could not be read, or nil.
func (s *Session) Failure() error { return s.failure }
