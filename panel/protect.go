package panel

import (
	"errors"
	"fmt"
	"slices"

	"cookieclash/internal/describe"
	"cookieclash/rfc6265"
)

func (p *Panel) isProtected(key rfc6265.Key) bool { return p.settings.protected[p.store][key] }

func (p *Panel) unprotected(cookies []rfc6265.Cookie) []rfc6265.Cookie {
	return slices.DeleteFunc(slices.Clone(cookies), func(c rfc6265.Cookie) bool { return p.isProtected(c.Key) })
}

// protect goes by identity, so it holds for each later value too.
func (p *Panel) protect(cookies []rfc6265.Cookie, protected bool) {
	p.changeSettings(func(s *settings) {
		if s.protected[p.store] == nil {
			s.protected[p.store] = map[rfc6265.Key]bool{}
		}
		for _, cookie := range cookies {
			if protected {
				s.protected[p.store][cookie.Key] = true
			} else {
				delete(s.protected[p.store], cookie.Key)
			}
		}
	})
}

// checkUnprotected reads the settings again, because another window may just have protected one of the cookies.
func (p *Panel) checkUnprotected(cookies []rfc6265.Cookie) error {
	if err := p.loadSettings(); err != nil {
		return err
	}
	if p.settings.unusable != nil {
		return errors.New("the settings that say which cookies are protected cannot be read; reset them, or delete cookies one at a time")
	}
	if protected := slices.DeleteFunc(slices.Clone(cookies), func(c rfc6265.Cookie) bool { return !p.isProtected(c.Key) }); len(protected) > 0 {
		return fmt.Errorf("%s has just been protected", describe.Label(protected[0].Key))
	}
	return nil
}
