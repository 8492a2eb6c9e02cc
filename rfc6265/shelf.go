package rfc6265

import "slices"

// shelf holds one site's cookies. They are kept in header order, so that a
// request needs no sort. A nil shelf reads as an empty one.
type shelf struct {
	ordered []*entry
	byName  map[string]*entry
	// older has each entry that a namesake has followed. Most names have one cookie, and then no key is hashed.
	older map[Key]*entry
}

type entry struct {
	Cookie
	// sequence orders cookies created in the same instant.
	sequence uint64
	// namesake is the next cookie of the same name on this shelf.
	namesake *entry
}

func (s *shelf) all() []*entry {
	if s == nil {
		return nil
	}
	return s.ordered
}

func (s *shelf) named(name string) *entry {
	if s == nil {
		return nil
	}
	return s.byName[name]
}

func (s *shelf) find(key *Key) *entry {
	if e := s.named(key.Name); e == nil || e.Key == *key {
		return e
	}
	return s.older[*key]
}

// position counts the entries that come before the given path length and sequence.
func (s *shelf) position(pathLength int, sequence uint64) int {
	low, high := 0, len(s.ordered)
	for low < high {
		middle := (low + high) / 2
		e := s.ordered[middle]
		if len(e.Path) > pathLength || len(e.Path) == pathLength && e.sequence < sequence {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

func (s *shelf) insert(e *entry) {
	s.ordered = slices.Insert(s.ordered, s.position(len(e.Path), e.sequence), e)
	e.namesake, s.byName[e.Name] = s.byName[e.Name], e
	if e.namesake != nil {
		s.older[e.namesake.Key] = e.namesake
	}
}

// renew moves an entry behind the others of its path length.
func (s *shelf) renew(e *entry, sequence uint64) {
	from, to := s.position(len(e.Path), e.sequence), s.position(len(e.Path), sequence)
	copy(s.ordered[from:to], s.ordered[from+1:to])
	s.ordered[to-1], e.sequence = e, sequence
}

func (s *shelf) remove(e *entry) {
	at := s.position(len(e.Path), e.sequence)
	s.ordered = slices.Delete(s.ordered, at, at+1)
	delete(s.older, e.Key)
	switch first := s.byName[e.Name]; {
	case first != e:
		for first.namesake != e {
			first = first.namesake
		}
		first.namesake = e.namesake
	case e.namesake != nil:
		s.byName[e.Name] = e.namesake
	default:
		delete(s.byName, e.Name)
	}
}
