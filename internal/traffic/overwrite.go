package traffic

import (
	"slices"

	"cookieclash/rfc6265"
)

// Overwrite is a response replacing a value that another app had set, or that was set while its request was under way.
type Overwrite struct {
	Occasion
	Cookie rfc6265.Cookie
	// Loser set the value before, and LostAt lists the hosts that had accepted it.
	Loser  Origin
	LostAt []string
	// Again is set when the cookie had changed hands before, and Raced when the request began before Loser's answer.
	Again, Raced bool
}

func (t turn) noteOverwrite(line *Line) {
	previous, seen := t.Origins[line.Cookie.Key]
	if !seen || line.Effect != rfc6265.Replaced || previous.Value == line.Cookie.Value {
		return
	}
	raced := !t.Script && previous.Exchange != t.row.ID && t.Started.Before(previous.At)
	if previous.URL.Host == t.URL.Host && previous.URL.Port == t.URL.Port && !raced {
		return
	}
	lost, facts := rfc6265.Cookie{Key: line.Cookie.Key, Value: previous.Value}, &t.record(line.Cookie.Name).facts
	sameCookie := func(old *Overwrite) bool { return old.Cookie.Key == line.Cookie.Key }
	overwrite := &Overwrite{Occasion: t.occasion(), Cookie: line.Cookie, Loser: previous, LostAt: t.workedAt(&lost), Raced: raced}
	overwrite.Again = slices.ContainsFunc(facts.Overwrites, func(old *Overwrite) bool { return sameCookie(old) && old.URL.Port != old.Loser.URL.Port })
	t.row.facts.Overwrites = append(t.row.facts.Overwrites, overwrite)
	facts.Overwrites = note(facts.Overwrites, overwrite, sameCookie)
}
