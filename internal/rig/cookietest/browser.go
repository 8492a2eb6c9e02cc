package cookietest

import (
	"errors"
	"maps"
	"slices"

	"cookieclash/internal/webext"
	"cookieclash/rfc6265"
)

// Browser is an in-memory cookie store and session storage. The end-to-end
// tests cover the real ones.
type Browser struct {
	Jar     *rfc6265.Jar
	Session map[string]string
	// OnWrite may act in the middle of a write, or refuse it.
	OnWrite func(rfc6265.Cookie) error
	// SessionFull makes session storage refuse new data.
	SessionFull bool
	// SessionQuota, unless it is zero, bounds the bytes of all values in session storage.
	SessionQuota int
}

// NewBrowser returns a browser that holds the cookies given in shorthand.
func NewBrowser(shorthands ...string) *Browser {
	return &Browser{Jar: rfc6265.NewJar(rfc6265.Chromium, Cookies(shorthands...)...), Session: map[string]string{}}
}

// Held lists the cookies of example.com in shorthand.
func (b *Browser) Held() []string { return Shorthands(b.Jar.Cookies("example.com", Now)) }

// ReadCookies lists the cookies of some sites.
func (b *Browser) ReadCookies(sites []string) ([]rfc6265.Cookie, error) {
	var cookies []rfc6265.Cookie
	for _, site := range sites {
		cookies = append(cookies, b.Jar.Cookies(site, Now)...)
	}
	return cookies, nil
}

// ReadCookiesAt lists what each address would get. No cookie is bound to an origin.
func (b *Browser) ReadCookiesAt(addresses []string) ([][]rfc6265.Cookie, error) {
	lists := make([][]rfc6265.Cookie, len(addresses))
	for i, address := range addresses {
		lists[i] = inScope(b.Jar, URL(address))
	}
	return lists, nil
}

func inScope(jar *rfc6265.Jar, u rfc6265.URL) []rfc6265.Cookie {
	return slices.DeleteFunc(jar.Cookies(u.Host, Now), func(c rfc6265.Cookie) bool {
		return !c.MatchesHost(u.Host) || !c.MatchesPath(u.Path) || c.Secure && u.Scheme == "http"
	})
}

// WriteCookies stores cookies, and deletes those that have expired.
func (b *Browser) WriteCookies(writes []webext.Write) []error {
	errs := make([]error, len(writes))
	for i, write := range writes {
		cookie := write.Cookie
		if b.OnWrite != nil {
			errs[i] = b.OnWrite(cookie)
		}
		switch {
		case errs[i] != nil:
		case cookie.Expired(Now):
			b.Jar.Delete(cookie.Key)
		default:
			b.Jar.Put(cookie)
		}
	}
	return errs
}

// ReadSession returns everything in session storage.
func (b *Browser) ReadSession() (map[string]string, error) { return maps.Clone(b.Session), nil }

// WriteSession stores a value, or removes the key when the value is empty.
func (b *Browser) WriteSession(key, value string) error {
	switch {
	case value == "":
		delete(b.Session, key)
	case b.SessionFull || b.SessionQuota > 0 && b.sessionBytes()-len(b.Session[key])+len(value) > b.SessionQuota:
		return errors.New("quota exceeded")
	default:
		b.Session[key] = value
	}
	return nil
}

func (b *Browser) sessionBytes() (total int) {
	for _, value := range b.Session {
		total += len(value)
	}
	return total
}
