package jar

import (
	"slices"
	"time"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// Bounds on the life stories of one name's cookies.
const (
	mostEvents = 8
	mostLives  = 2 * mostNamesakes
)

// change is an event that a line may yet account for.
type change struct {
	record.Event
	isClaimed bool
}

func (e *change) isUnexplainedSince(moment time.Time) bool {
	return e.By == nil && !e.isClaimed && !e.At.Before(moment)
}

func (e *change) leftRemains() bool { return e.What == record.Deleted && e.Cookie.Expired(e.At) }

// Life lists the latest events of a cookie, oldest first.
func (h *History) Life(key rfc6265.Key) (events []*record.Event) {
	for _, step := range h.life(key) {
		events = append(events, &step.Event)
	}
	return events
}

func (h *History) life(key rfc6265.Key) []*change {
	if named := h.names[rfc6265.Site(key.Domain)][key.Name]; named != nil {
		return named.lives[key]
	}
	return nil
}

// LastValue is the value that a cookie was last reported to have, or "".
func (h *History) LastValue(key rfc6265.Key) string {
	if life := h.life(key); len(life) > 0 {
		return life[len(life)-1].Cookie.Value
	}
	return ""
}

// Changed takes in a change that the browser reported. It comes before the response that made it, which then claims it.
func (h *History) Changed(reported record.Event) {
	event := change{Event: reported}
	t := turn{History: h, site: rfc6265.Site(event.Cookie.Domain)}
	named, key := t.named(event.Cookie.Name), event.Cookie.Key
	// The expired cookie that Firefox can leave for a deletion was never there, so nothing ends or replaces it.
	if life := named.lives[key]; len(life) > 0 && life[len(life)-1].leftRemains() {
		if event.What.Ends() {
			return
		}
		event.What = record.Set
	}
	named.changed = event.At
	if event.What.Ends() {
		h.jar.Delete(key)
		delete(h.Origins, key)
	} else {
		event.Cookie.Created = event.At
		h.jar.Put(event.Cookie)
	}
	named.live(&event)
	h.claimLate(named, &event)
	clear(h.lastSent)
	h.revision++
	t.trim()
}

func (r *nameRecord) live(event *change) {
	key := event.Cookie.Key
	if r.lives == nil || len(r.lives) >= mostLives && r.lives[key] == nil {
		r.lives = map[rfc6265.Key][]*change{}
	}
	life := r.lives[key]
	if len(life) == mostEvents {
		life = slices.Delete(life, 0, 1)
	}
	r.lives[key] = append(life, event)
}

// predictEvent keeps a short life for a file, where no change is reported. Two events are enough to explain a loss.
func (r *nameRecord) predictEvent(line *record.Line, by *record.Origin) {
	event := &change{Event: record.Event{What: record.Set, Cookie: line.Cookie, At: by.At, By: by}}
	switch line.Effect {
	case rfc6265.Replaced:
		event.What = record.Replaced
	case rfc6265.Deleted:
		event.What, event.Cookie = record.Deleted, line.Previous
	case rfc6265.DeletedNothing:
		return
	}
	if life := r.lives[event.Cookie.Key]; len(life) > 1 {
		r.lives[event.Cookie.Key] = slices.Delete(life, 0, 1)
	}
	r.live(event)
}

// yieldToLaterDeletion is for a file, which is in the order of its requests: a deletion listed
// before this line may have arrived after it. The request having carried what was deleted bears that out.
func (t turn) yieldToLaterDeletion(line *record.Line, named *nameRecord) {
	life := named.lives[line.Cookie.Key]
	if t.History.Live || len(life) != 2 {
		return
	}
	if deletion := life[0]; deletion.What == record.Deleted && deletion.At.After(t.Answered) && t.Carried(&deletion.Cookie) {
		life[0], life[1] = life[1], deletion
		deletion.Cookie, named.changed = line.Cookie, deletion.At
		t.jar.Delete(line.Cookie.Key)
		delete(t.Origins, line.Cookie.Key)
	}
}
