package diagnose

import (
	"slices"
	"strings"
	"time"

	"cookieclash/rfc6265"
)

// Exchange is a request and its response, reduced to what concerns cookies.
type Exchange struct {
	rfc6265.Response
	Started, Answered time.Time
	Status            int
	// Header is the request's Cookie header.
	Header string
	// Scoped holds those of the sent cookies whose scope the recording gives.
	Scoped []rfc6265.Cookie
	// CrossSite is set when SameSite may have kept cookies out of Header.
	CrossSite bool
	SetCookie []string
	// Banners are the values of the Server and X-Powered-By headers.
	Banners []string
}

// Row is an exchange with what it did.
type Row struct {
	// ID counts exchanges from 1.
	ID     int
	At     time.Time
	Method string
	URL    rfc6265.URL
	Status int
	Header string
	// Duplicates are the names that Header holds more than once.
	Duplicates []string
	Lines      []*Line
	raised     []*tracked
}

// Line is one Set-Cookie line and its effect.
type Line struct {
	rfc6265.Outcome
	// Attributes is the line after its name and value.
	Attributes string
	// Unsure is set when the effect depends on a cookie that the traffic never showed.
	Unsure bool
	// Corrected is set when a later request proved a predicted refusal wrong.
	Corrected bool
	deletes   bool
}

func (l *Line) stores() bool { return l.Effect == rfc6265.Stored || l.Effect == rfc6265.Replaced }

// Problems lists the kinds of problem that the exchange shows.
func (r *Row) Problems() []Kind {
	var kinds []Kind
	if len(r.Duplicates) > 0 {
		kinds = append(kinds, Duplicate)
	}
	for _, t := range r.raised {
		if t.stands() && !t.IsNote && !slices.Contains(kinds, t.Kind) {
			kinds = append(kinds, t.Kind)
		}
	}
	return kinds
}

// Pairs splits a Cookie header into cookies that have only a name and a value.
func Pairs(header string) []rfc6265.Cookie {
	pairs := make([]rfc6265.Cookie, 0, strings.Count(header, ";")+1)
	for pair := range strings.SplitSeq(header, ";") {
		if pair = strings.Trim(pair, " \t"); pair == "" {
			continue
		}
		name, value, named := strings.Cut(pair, "=")
		if !named {
			name, value = "", name
		}
		pairs = append(pairs, rfc6265.Cookie{Key: rfc6265.Key{Name: strings.TrimRight(name, " \t")}, Value: strings.TrimLeft(value, " \t")})
	}
	return pairs
}

// repeatedNames lists the names that occur more than once.
func repeatedNames(cookies []rfc6265.Cookie) []string {
	var repeated []string
	counts := make(map[string]int, len(cookies))
	for i := range cookies {
		if counts[cookies[i].Name]++; counts[cookies[i].Name] == 2 {
			repeated = append(repeated, cookies[i].Name)
		}
	}
	return repeated
}
