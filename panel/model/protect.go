package model

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"cookieclash/internal/describe"
	"cookieclash/rfc6265"
)

// IsProtected reports whether the user has protected a cookie.
func (m *Model) IsProtected(key rfc6265.Key) bool { return m.settings.protected[m.store][key] }

// Unprotected leaves out the protected cookies.
func (m *Model) Unprotected(cookies []rfc6265.Cookie) []rfc6265.Cookie {
	return slices.DeleteFunc(slices.Clone(cookies), func(c rfc6265.Cookie) bool { return m.IsProtected(c.Key) })
}

// Protect goes by identity, so it holds for each later value too.
func (m *Model) Protect(cookies []rfc6265.Cookie, protected bool) {
	m.reportUnsaved(m.saveSiteChange(func(s *settings) {
		if s.protected[m.store] == nil {
			s.protected[m.store] = map[rfc6265.Key]bool{}
		}
		for _, cookie := range cookies {
			if protected {
				s.protected[m.store][cookie.Key] = true
			} else {
				delete(s.protected[m.store], cookie.Key)
			}
		}
	}))
}

// CheckUnprotected reads the settings again, because another window may just have protected one of the cookies.
func (m *Model) CheckUnprotected(cookies []rfc6265.Cookie) error {
	if err := m.loadSettings(); err != nil {
		return err
	}
	if m.settings.unusable != nil {
		return errors.New("the settings that say which cookies are protected cannot be read; reset them, or delete cookies one at a time")
	}
	if protected := slices.DeleteFunc(slices.Clone(cookies), func(c rfc6265.Cookie) bool { return !m.IsProtected(c.Key) }); len(protected) > 0 {
		return fmt.Errorf("%s has just been protected", describe.Label(protected[0].Key))
	}
	return nil
}

// Protected is the set of protected cookies. It fails if the settings cannot be read.
func (m *Model) Protected() (map[rfc6265.Key]bool, error) {
	return maps.Clone(m.settings.protected[m.store]), m.settings.unusable
}
