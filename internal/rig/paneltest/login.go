package paneltest

import (
	"cookieclash/internal/journal"
	"cookieclash/internal/record"
)

// PasswordForm is the digest of the form that [Screen.LogIn] sends.
const PasswordForm = "5eed"

// View has the page report what it shows of a login.
func (s *Screen) View(view record.View) {
	b := s.Browser
	b.Journal = append(b.Journal, journal.Entry{URL: b.News.Page, View: &journal.View{View: view, At: b.nextTime(s.Now)}})
	b.News.Recorded = true
}

// Submit has the page show a password form, and its script post that to an address. The form stays in view.
func (s *Screen) Submit(address string, status int, setCookie ...string) {
	s.View(record.View{Form: PasswordForm})
	s.View(record.View{Form: PasswordForm, Submitted: true})
	s.Post(address, status, setCookie...)
}

// LogIn is a Submit that gets 200, after which the form goes away.
func (s *Screen) LogIn(address string, setCookie ...string) {
	s.Submit(address, 200, setCookie...)
	s.View(record.View{})
	s.Refresh()
}

// Visit has the tab go to an address, and get a status. The entry that it returns can be altered until the next Refresh.
func (s *Screen) Visit(address string, status int, setCookie ...string) *journal.Entry {
	entry := s.Request(address, setCookie...)
	entry.Frames, entry.Request.Type, entry.Request.Status = nil, "main_frame", status
	s.Browser.News.Page = address
	return entry
}
