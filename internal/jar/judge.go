package jar

import (
	"slices"
	"time"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// lateChange is how long after a response the browser may still report what it did.
const lateChange = time.Second

// judge also gives the change that the browser reported for the line, if there is one.
func (t turn) judge(text string) (line *record.Line, reported *change) {
	if t.Check != nil {
		line, reported = t.check(text)
	} else if line = t.ignoredTwin(text); line == nil {
		line, reported = t.predict(text)
		t.countCookies(line)
	}
	if reported != nil {
		reported.isClaimed = true
	}
	return line, reported
}

// predict asks the model jar, where the real one cannot be asked.
func (t turn) predict(text string) (line *record.Line, reported *change) {
	line = &record.Line{Outcome: t.jar.Store(text, t.Response, t.Answered)}
	line.Deletes = line.Cookie.Expired(t.Answered)
	if t.tolerate(line); line.Effect == rfc6265.Refused {
		return line, nil
	}
	named := t.named(line.Cookie.Name)
	named.changed = t.Answered
	if t.History.Live {
		reported = t.changeBy(line, named, t.Started)
	}
	if line.Effect == rfc6265.Stored || line.Effect == rfc6265.DeletedNothing {
		// Had the cookie existed, this very request would usually have shown it.
		line.Unsure = len(named.unplaced[t.URL.Host]) > 0 || line.Deletes && (t.CrossSite || !line.Cookie.MatchesPath(t.URL.Path))
	}
	return line, reported
}

// check gives a line the effect that the jar and its changes show. The engine only reads the line, and explains a refusal.
func (t turn) check(text string) (*record.Line, *change) {
	line := &record.Line{Outcome: rfc6265.NewJar(t.rules, t.Check.Namesakes...).Store(text, t.Response, t.Answered), Checked: true}
	line.Deletes, line.Previous = line.Cookie.Expired(t.Answered), rfc6265.Cookie{}
	if t.Said != nil && t.Said.Refused[text] != nil {
		line.Effect, line.Reasons = rfc6265.Refused, record.Outrank(t.Said.Refused[text], line.Reasons)
		return line, nil
	}
	if slices.Contains(line.Reasons, rfc6265.ForeignDomain) {
		return line, nil
	}
	named := t.named(line.Cookie.Name)
	if reported := t.changeBy(line, named, t.Check.Since); reported != nil {
		bearOut(line, reported)
		return line, reported
	}
	at := slices.IndexFunc(t.Check.Namesakes, func(c rfc6265.Cookie) bool { return c.Key == line.Cookie.Key })
	isSame := func(c rfc6265.Cookie) bool { return c.Name == line.Cookie.Name && c.Value == line.Cookie.Value }
	switch {
	case !line.Deletes && at >= 0 && isSame(t.Check.Namesakes[at]):
		line.Effect, line.Reasons = record.Unchanged, nil
	case line.Effect == rfc6265.Refused:
		return line, nil
	case line.Deletes && (at < 0 || t.setMeanwhile(line.Cookie.Key)):
		line.Effect = rfc6265.DeletedNothing
	// Firefox reports no change for a line that repeats what the jar holds, and a later line may have removed that.
	case !line.Deletes && t.rules == rfc6265.Firefox && len(named.lives[line.Cookie.Key]) > 0 && t.Carried(&line.Cookie):
		line.Effect = record.Unchanged
	default:
		line.Effect, line.LackedCredentials = record.Ignored, t.OmittedCredentials()
	}
	named.quiet = &openLine{line, t.origin(line), !t.Script && t.Entry.Live.Headers == nil}
	return line, nil
}

// changeBy finds the earliest unexplained change that a line accounts for.
func (t turn) changeBy(line *record.Line, named *nameRecord, since time.Time) *change {
	first := func(life []*change) *change {
		if at := slices.IndexFunc(life, func(e *change) bool { return e.isUnexplainedSince(since) && explains(line, e) }); at >= 0 {
			return life[at]
		}
		return nil
	}
	if event := first(named.lives[line.Cookie.Key]); event != nil {
		return event
	}
	// The browser may choose another partition than the engine, as under a grant of storage access.
	for key, life := range named.lives {
		partition := key.Partition
		if key.Partition = line.Cookie.Partition; t.CrossSite && key == line.Cookie.Key && partition != key.Partition &&
			first(life) != nil {
			return first(life)
		}
	}
	return nil
}

func explains(l *record.Line, event *change) bool {
	if l.Deletes {
		return event.What == record.Deleted
	}
	return !event.What.Ends() && event.Cookie.Value == l.Cookie.Value
}

func bearOut(l *record.Line, event *change) {
	l.Cookie.Key, l.Reasons = event.Cookie.Key, nil
	switch event.What {
	case record.Set:
		l.Effect = rfc6265.Stored
	case record.Replaced:
		l.Effect = rfc6265.Replaced
	default:
		l.Effect, l.Previous = rfc6265.Deleted, event.Cookie
	}
}

// setMeanwhile reports whether something else set a cookie while this request was under way.
func (t turn) setMeanwhile(key rfc6265.Key) bool {
	return t.Check != nil && !t.Script && slices.ContainsFunc(t.named(key.Name).lives[key], func(e *change) bool {
		return !e.What.Ends() && e.isUnexplainedSince(t.Check.Since)
	})
}

// claimLate lets a line that seemed to do nothing claim a change that was reported after it.
func (h *History) claimLate(named *nameRecord, event *change) {
	quiet := named.quiet
	if quiet == nil || quiet.Effect == record.Ignored && !quiet.early || quiet.Cookie.Key != event.Cookie.Key {
		return
	}
	// Firefox reports changes before responses.
	if h.rules != rfc6265.Firefox && explains(quiet.Line, event) && event.At.Sub(quiet.origin.At) < lateChange {
		bearOut(quiet.Line, event)
		if event.By = &quiet.origin; !quiet.Deletes {
			h.Origins[event.Cookie.Key] = quiet.origin
		}
	}
	named.quiet = nil
}

// adoptCheck makes the model hold what the jar did.
func (t turn) adoptCheck() {
	for _, cookie := range t.Check.Namesakes {
		if life := t.named(cookie.Name).lives[cookie.Key]; len(life) == 0 {
			t.jar.Put(cookie)
		}
	}
}

// clearCookies follows a Clear-Site-Data header. Where changes are reported, it only has to claim them.
func (t turn) clearCookies() {
	origin := t.origin(&record.Line{})
	origin.Cleared = true
	if !t.History.Live {
		for _, cookie := range t.jar.Cookies(t.site, t.Answered) {
			t.Changed(record.Event{What: record.Deleted, Cookie: cookie, At: t.Answered})
		}
	}
	for _, named := range t.names[t.site] {
		named.unplaced = nil
		for _, life := range named.lives {
			for _, event := range life {
				if event.What == record.Deleted && event.isUnexplainedSince(t.Started) {
					event.By = &origin
					t.Cleared++
				}
			}
		}
	}
	t.revision++
}
