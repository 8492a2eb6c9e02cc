package login

import (
	"cmp"
	"slices"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// Step is a leg of the round trip that every login cookie makes. Scripts rely on these names.
type Step string

// The steps.
const (
	Set      Step = "set"
	Stored   Step = "stored"
	Sent     Step = "sent"
	Read     Step = "read"
	Accepted Step = "accepted"
)

// Steps are in their order.
var Steps = [...]Step{Set, Stored, Sent, Read, Accepted}

// Mark is what is known of a step. Scripts rely on these names too.
type Mark string

// The marks.
const (
	OK     Mark = "ok"
	Broken Mark = "broken"
	Unseen Mark = "unseen"
)

// Stage is one step of one cookie.
type Stage struct {
	Step  Step
	State Mark
	// Stop is the request that shows it, if there is one.
	Stop record.Stop
	// Why says in a few words how it broke.
	Why string
}

// Trail is a cookie's round trip, as far as the first step that breaks.
type Trail struct {
	Name   string
	Stages [len(Steps)]Stage
}

// TrailOf gives the steps that a cookie was seen to take on its way to a request, which may be nil.
func (r *Reading) TrailOf(c *Credential, to *record.Entry) *Trail {
	var stored, sent, accepted *record.Entry
	if to != nil && to.CarriedName(c.Name) {
		sent, stored = to, cmp.Or(c.Set, to)
	} else if c.WasStored() {
		stored = c.Set
	}
	if sent != nil && r.isAccepted(sent) {
		accepted = sent
	}
	trail := &Trail{Name: c.Name}
	for i, e := range []*record.Entry{c.Set, stored, sent, sent, accepted} {
		if trail.Stages[i] = (Stage{Step: Steps[i], State: Unseen, Stop: e.Stop()}); e != nil {
			trail.Stages[i].State = OK
		}
	}
	return trail
}

// BreakAt ends the trail at a step. What is held back or arrives, the browser has stored.
func (t *Trail) BreakAt(step Step, why string, stop record.Stop) *Trail {
	at := slices.Index(Steps[:], step)
	if at > slices.Index(Steps[:], Stored) {
		t.Stages[1].State = OK
	}
	for i := at; i < len(Steps); i++ {
		t.Stages[i] = Stage{Step: Steps[i], State: Unseen}
	}
	t.Stages[at] = Stage{Step: step, State: Broken, Stop: stop, Why: why}
	return t
}

// Trails are the evidence for an outcome that is in: those of the login's cookies that its latest served request carried.
func (r *Reading) Trails(o *Outcome) (trails []*Trail) {
	if o.Attempt == nil {
		return r.trailsTo(o.Latest)
	}
	if o.Served == nil {
		return nil
	}
	for _, c := range o.Attempt.peers() {
		if o.Served.CarriedName(c.Name) && !slices.ContainsFunc(trails, func(t *Trail) bool { return t.Name == c.Name }) {
			trails = append(trails, r.TrailOf(c, o.Served))
		}
	}
	return trails
}

// trailsTo is for a log with no attempt, in which a session that comes back may be a guest's.
func (r *Reading) trailsTo(e *record.Entry) (trails []*Trail) {
	if e == nil {
		return nil
	}
	for _, sent := range e.Sent {
		if c := r.CredentialOf(sent, e); c.identifies() && c.Value != "" {
			trails = append(trails, r.TrailOf(c, e))
		}
	}
	return trails
}

// CredentialOf adds to a cookie the latest line for it, up to an entry or else the log's end.
func (r *Reading) CredentialOf(cookie rfc6265.Cookie, upTo *record.Entry) *Credential {
	entries := r.Entries
	if _, isKept := r.places[upTo]; isKept {
		entries = r.Before(upTo)
	}
	found := &Credential{Cookie: cookie}
	for _, e := range entries {
		for _, line := range e.Lines {
			if !line.Offers() || !line.Stores() || line.Cookie.Name != cookie.Name {
				continue
			}
			// Where a slower answer won, the line that gave the value is not that of the latest request.
			givesValue, hasValue := line.Cookie.Value == cookie.Value, found.Line != nil && found.Line.Cookie.Value == cookie.Value
			if line.Cookie.Key == cookie.Key && (givesValue || !hasValue) || cookie.Domain == "" && givesValue {
				found.Set, found.Line = e, line
			}
		}
	}
	// A cookie that its answer deletes is gone from the jar before its scope can be looked up.
	if cookie.Domain == "" && found.Line != nil {
		found.Cookie = found.Line.Cookie
	}
	return found
}
