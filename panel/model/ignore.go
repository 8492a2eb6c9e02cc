package model

import (
	"maps"
	"slices"

	"cookieclash/internal/ignore"
	"cookieclash/internal/words"
)

// Ignoring is a term that the user ignores on a site.
type Ignoring struct {
	Site string
	Term ignore.Term
}

// Ignorings lists what is ignored on every site, in order.
func (m *Model) Ignorings() (all []Ignoring) {
	for _, site := range slices.Sorted(maps.Keys(m.settings.ignored)) {
		for _, term := range m.settings.ignored[site] {
			all = append(all, Ignoring{site, term})
		}
	}
	return all
}

// Ignore sets aside the findings of a site that the terms cover, from now on.
func (m *Model) Ignore(site string, terms ...ignore.Term) {
	named := words.List(words.Distinct(terms, func(t ignore.Term) string { return words.Shorten(string(t), 80) }))
	m.changeIgnored(site, "Ignoring "+named+" on "+site+". To stop, open “Ignored findings”.", func(old []ignore.Term) []ignore.Term {
		return slices.Compact(slices.Sorted(slices.Values(slices.Concat(old, terms))))
	})
}

// StopIgnoring brings a term's findings back.
func (m *Model) StopIgnoring(i Ignoring) {
	m.changeIgnored(i.Site, "No longer ignoring "+words.Shorten(string(i.Term), 80)+" on "+i.Site+".", func(old []ignore.Term) []ignore.Term {
		return slices.DeleteFunc(old, func(t ignore.Term) bool { return t == i.Term })
	})
}

func (m *Model) changeIgnored(site, success string, change func([]ignore.Term) []ignore.Term) {
	err := m.saveSiteChange(func(s *settings) {
		if s.ignored[site] = change(s.ignored[site]); len(s.ignored[site]) == 0 {
			delete(s.ignored, site)
		}
	})
	if m.reportUnsaved(err); err == nil {
		m.Succeed(success)
	}
}
