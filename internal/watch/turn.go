package watch

import (
	"time"

	"cookieclash/internal/journal"
	"cookieclash/rfc6265"
)

// Turn is one use of a store's session: it is told some entries, or a tab is judged. The turns are all that an account rests on.
type Turn struct {
	Store   string
	At      time.Time
	Entries []journal.Entry
	// Judged is the number of the tab, or 0.
	Judged int
	Tabs   []TabPage
	// Jar is in header order.
	Jar []journal.Cookie
}

// TabPage is an open tab, and the address that it shows.
type TabPage struct {
	Tab     int
	Address string
}

func (s *store) announce(turn Turn) {
	if s.OnTurn == nil {
		return
	}
	turn.Store, turn.At, turn.Jar = s.id, s.now(), s.jar.listed(func(*rfc6265.Cookie) bool { return true })
	for _, t := range s.tabs {
		turn.Tabs = append(turn.Tabs, TabPage{t.number, t.address})
	}
	s.OnTurn(&turn)
}

// Replay takes an earlier watch's turns again, on their own clock and with no browser.
func Replay(turns []Turn) *Seen {
	var now time.Time
	w := &Watch{stores: map[string]*store{}, now: func() time.Time { return now }}
	for _, turn := range turns {
		now = turn.At
		s := w.storeOf(turn.Store)
		s.tabs, s.jar = nil, jar{held: map[rfc6265.Key]heldCookie{}, ranks: map[rfc6265.Key]int{}}
		for rank, listed := range turn.Jar {
			c := listed.Engine()
			s.jar.held[c.Key], s.jar.ranks[c.Key] = heldCookie{Cookie: c}, rank
		}
		for _, page := range turn.Tabs {
			s.tabs = append(s.tabs, &tab{number: page.Tab, address: page.Address, isDue: page.Tab == turn.Judged})
		}
		s.judge()
		s.tell(turn.Entries...)
	}
	return w.seen()
}
