package jar

import (
	"slices"
	"strings"
	"time"

	"cookieclash/internal/group"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// turn is one entry while it is being taken in.
type turn struct {
	*History
	*record.Entry
	site string
}

// Record fills in the next entry's ID, Course and Handling, and logs it.
func (h *History) Record(e *record.Entry) {
	if !h.Live {
		h.embedding.locate(e)
	}
	if h.Log.Place(e); !e.IsOnlyView {
		h.entries = e.ID
		turn{h, e, e.Site()}.handle()
	}
	h.Log.Keep(e)
}

func (t turn) handle() {
	t.readRequest()
	t.Denial = t.corsDenial()
	t.reconcileEmpty()
	for _, text := range t.SetCookie {
		t.takeLine(text)
	}
	if t.Check != nil {
		t.adoptCheck()
	}
	if t.ClearsCookies {
		t.clearCookies()
	}
	for _, lines := range group.By(t.Lines, func(l **record.Line) string { return (*l).Cookie.Name }) {
		t.review(lines)
	}
	t.trim()
	t.Scoped, t.Unsent, t.Check = nil, nil, nil
}

func (t turn) named(name string) *nameRecord {
	if t.names[t.site] == nil {
		t.names[t.site] = map[string]*nameRecord{}
	}
	if t.names[t.site][name] == nil {
		t.names[t.site][name] = &nameRecord{}
		t.nameCount++
	}
	t.names[t.site][name].touched = t.entries
	return t.names[t.site][name]
}

func (t turn) origin(line *record.Line) record.Origin {
	origin := record.Origin{
		Method: t.Method, URL: t.URL, Value: line.Cookie.Value, Order: t.lines, Exchange: t.ID, At: t.Answered, Script: t.Script,
		MaybeIgnored: !line.Checked && t.MayBeIgnored(),
	}
	if t.Script {
		origin.Caller = t.Entry.Live.Caller
	}
	return origin
}

// takeLine decides what a line did, and remembers who set its cookie.
func (t turn) takeLine(text string) {
	line, reported := t.judge(text)
	_, line.Attributes, _ = strings.Cut(text, ";")
	t.Lines = append(t.Lines, line)
	clear(t.lastSent)
	t.revision++
	t.keepOpen(line)
	// A call that carried no cookies may have been ignored, and then says nothing of who set one that was there.
	if !line.Heeded() || line.Effect == record.Unchanged && t.Header == "" {
		return
	}
	t.lines++
	named, origin := t.named(line.Cookie.Name), t.origin(line)
	if line.Folded, line.Displaces = t.folded(text), t.displaced(line, reported); reported != nil {
		reported.By = &origin
	} else if !t.History.Live {
		named.predictEvent(line, &origin)
	}
	if delete(t.Origins, line.Cookie.Key); !line.Deletes {
		t.Origins[line.Cookie.Key] = origin
		t.yieldToLaterDeletion(line, named)
	}
}

// displaced finds who had set the value that a line ends.
func (t turn) displaced(line *record.Line, reported *change) *record.Origin {
	if origin, seen := t.Origins[line.Cookie.Key]; seen && line.Effect != rfc6265.Stored {
		return &origin
	}
	life := t.life(line.Cookie.Key)
	if at := slices.Index(life, reported); at > 0 && !life[at-1].What.Ends() {
		return life[at-1].By
	}
	return nil
}

// folded gives the cookies that a comma has joined into one line, or nil. The comma of a date is followed by no name.
func (t turn) folded(text string) (cookies []rfc6265.Cookie) {
	const most = 20
	start := 0
	for at := 0; at < len(text) && len(cookies) < most; at++ {
		if text[at] != ',' || t.Script {
			continue
		}
		rest := strings.TrimLeft(text[at+1:], " ")
		// Without attributes before it or a space after, it is as likely to be part of a value.
		isJoint := strings.Contains(text[start:at], ";") || len(rest) < len(text[at+1:])
		if end := strings.IndexAny(rest, `=;, "{}`); end > 0 && rest[end] == '=' && isJoint {
			cookies, start = append(cookies, t.read(text[start:at]).Cookie), at+1
		}
	}
	if cookies == nil {
		return nil
	}
	return append(cookies, t.read(text[start:]).Cookie)
}

// read gives what a line would do to an empty jar.
func (t turn) read(text string) rfc6265.Outcome {
	return rfc6265.NewJar(t.rules).Store(text, t.Response, t.Answered)
}

// review finds the older cookies that a response's lines for one name left in place, once all have been applied.
func (t turn) review(lines []*record.Line) {
	name := lines[0].Cookie.Name
	isOther := func(c rfc6265.Cookie) bool { return c.Name != name }
	namesakes := slices.DeleteFunc(t.jar.Cookies(t.site, time.Time{}), isOther)
	older := slices.DeleteFunc(slices.Concat(namesakes, t.unseenBeside(namesakes, name)), func(c rfc6265.Cookie) bool { return !t.isLeft(&c, lines) })
	if len(older) == 0 && t.Check == nil {
		older = t.unplacedBeside(lines)
	}
	for _, line := range lines {
		line.Older = older
		if origin, held := t.Origins[line.Cookie.Key]; held && line.Stores() {
			origin.BesideOlder = slices.ContainsFunc(older, func(c rfc6265.Cookie) bool { return MayMeet(c.Key, line.Cookie.Key) })
			t.Origins[line.Cookie.Key] = origin
		}
	}
	delete(t.named(name).unplaced, t.URL.Host)
	t.thinOut(namesakes)
}

// unseenBeside lists the real jar's cookies of a name that are on another path, and so may never have shown in the traffic.
func (t turn) unseenBeside(seen []rfc6265.Cookie, name string) []rfc6265.Cookie {
	if t.Held == nil || t.Check != nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(t.Held(t.site)), func(c rfc6265.Cookie) bool {
		return c.Name != name || c.MatchesPath(t.URL.Path) || slices.ContainsFunc(seen, func(other rfc6265.Cookie) bool { return other.Key == c.Key })
	})
}

// isLeft reports whether a cookie reaches the host, was there before the request, and was touched by none of the lines.
func (t turn) isLeft(c *rfc6265.Cookie, lines []*record.Line) bool {
	isOutOfReach := func(r rfc6265.Reason) bool { return r == rfc6265.OtherHost || r == rfc6265.OtherPartition }
	touches := func(l *record.Line) bool { return l.Heeded() && l.Cookie.Key == c.Key }
	return !c.Expired(t.Answered) && !t.setMeanwhile(c.Key) && !slices.ContainsFunc(lines, touches) &&
		!slices.ContainsFunc(t.rules.Withholds(*c, t.Request, t.Answered), isOutOfReach)
}

// unplacedBeside lists the lines' namesakes of unknown scope that the host was sent.
func (t turn) unplacedBeside(lines []*record.Line) (cookies []rfc6265.Cookie) {
	name := lines[0].Cookie.Name
	for _, value := range t.named(name).unplaced[t.URL.Host] {
		if !slices.ContainsFunc(lines, func(l *record.Line) bool { return l.Stores() && l.Cookie.Value == value }) {
			cookies = append(cookies, rfc6265.Cookie{Key: rfc6265.Key{Name: name}, Value: value})
		}
	}
	return cookies
}

// PathsOverlap is false when no address is within both cookies' paths.
func PathsOverlap(a, b rfc6265.Key) bool { return a.MatchesPath(b.Path) || b.MatchesPath(a.Path) }

// MayMeet is false when no request could carry both cookies.
func MayMeet(a, b rfc6265.Key) bool {
	return PathsOverlap(a, b) && (a.MatchesHost(b.Domain) || b.MatchesHost(a.Domain))
}
