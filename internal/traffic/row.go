package traffic

import (
	"time"

	"cookieclash/rfc6265"
)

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
	facts      Facts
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
	// Deletes is set for a line that asks for a deletion, whatever came of it.
	Deletes bool
}

// Stores reports whether the line put a cookie in the jar.
func (l *Line) Stores() bool { return l.Effect == rfc6265.Stored || l.Effect == rfc6265.Replaced }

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
