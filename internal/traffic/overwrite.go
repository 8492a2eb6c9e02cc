package traffic

import (
	"slices"

	"cookieclash/rfc6265"
)

// Overwrite is one app replacing the value of a cookie that another app had set.
type Overwrite struct {
	// Occasion is the overwriting response, or the later request if Delivered is set.
	Occasion
	Cookie        rfc6265.Cookie
	Loser, Winner rfc6265.URL
	// Again is set when the cookie had changed hands before.
	Again bool
	// Delivered is set when the loser was sent the winner's value.
	Delivered bool
}

func (t turn) noteOverwrite(line *Line) {
	previous, seen := t.Origins[line.Cookie.Key]
	if !seen || line.Effect != rfc6265.Replaced || previous.URL.Host != t.URL.Host || previous.URL.Port == t.URL.Port || previous.Value == line.Cookie.Value {
		return
	}
	t.addOverwrite(&Overwrite{
		Occasion: t.occasion(), Cookie: line.Cookie, Loser: previous.URL, Winner: t.URL, Again: t.lastOverwrite(line.Cookie.Key) != nil,
	})
}

// noteDelivery notes when the loser of an overwrite is sent the winner's value.
func (t turn) noteDelivery(sent *rfc6265.Cookie) {
	last := t.lastOverwrite(sent.Key)
	if last != nil && last.Loser.Host == t.URL.Host && last.Loser.Port == t.URL.Port && t.Origins[sent.Key].Value == sent.Value {
		t.addOverwrite(&Overwrite{Occasion: t.occasion(), Cookie: *sent, Loser: last.Loser, Winner: last.Winner, Again: last.Again, Delivered: true})
	}
}

func (t turn) lastOverwrite(key rfc6265.Key) *Overwrite {
	for _, overwrite := range slices.Backward(t.record(key.Name).facts.Overwrites) {
		if overwrite.Cookie.Key == key {
			return overwrite
		}
	}
	return nil
}

func (t turn) addOverwrite(overwrite *Overwrite) {
	facts := &t.record(overwrite.Cookie.Name).facts
	t.row.facts.Overwrites = append(t.row.facts.Overwrites, overwrite)
	facts.Overwrites = note(facts.Overwrites, overwrite, func(old *Overwrite) bool {
		return old.Cookie.Key == overwrite.Cookie.Key && (old.Delivered || !overwrite.Delivered)
	})
	t.revision++
}
