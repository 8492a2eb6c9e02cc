package jar

import (
	"slices"
	"time"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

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
