package jar

import (
	"slices"
	"strings"
	"time"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// reconcile corrects the model by the cookies that the browser really sent. It lists
// those that had gone, and reports whether the header could speak for all of them.
func (t turn) reconcile(sent []rfc6265.Cookie) (gone []rfc6265.Key, whole bool) {
	whole = true
	predicted := t.jar.Send(t.Request, t.Started)
	isCurrent := func(name string) bool {
		current := !t.named(name).changed.After(t.Started)
		whole = whole && current
		return current
	}
	for i := range sent {
		t.overruleRefusal(&sent[i])
	}
	placed := t.place(sent, predicted)
	for _, cookie := range sent {
		t.overruleDeletion(&cookie)
		delete(t.named(cookie.Name).unplaced, t.URL.Host)
	}
	var current []rfc6265.Cookie
	for _, cookie := range sent {
		switch named := t.named(cookie.Name); {
		case !isCurrent(cookie.Name):
		case cookie.Domain != "":
			current = append(current, cookie)
		default:
			if named.unplaced == nil {
				named.unplaced = map[string][]string{}
			}
			named.unplaced[t.URL.Host] = append(named.unplaced[t.URL.Host], cookie.Value)
		}
	}
	predicted = slices.DeleteFunc(predicted, func(c rfc6265.Cookie) bool {
		if !isCurrent(c.Name) {
			return true
		}
		excused := t.History.Live || t.CrossSite || t.mayBeStrictlyWithheld(&c)
		if !placed[c.Key] && !excused {
			t.jar.Delete(c.Key)
			delete(t.Origins, c.Key)
			gone = append(gone, c.Key)
		}
		return !placed[c.Key]
	})
	t.adopt(current, predicted)
	return gone, whole
}

// reconcileEmpty takes a navigation with no Cookie header as proof that none was held, as after a logout by script.
// A call proves nothing, since it may have omitted credentials.
func (t turn) reconcileEmpty() {
	if !t.WholeNavigation || t.Header != "" || t.CrossSite {
		return
	}
	var gone []rfc6265.Key
	for _, c := range t.jar.Send(t.Request, t.Started) {
		// A line that may have been ignored stays to explain a later failure, until its name is set again.
		explains := t.Origins[c.Key].MaybeIgnored && !slices.ContainsFunc(t.SetCookie, func(line string) bool {
			return strings.HasPrefix(line, c.Name+"=")
		})
		if !explains && !t.named(c.Name).changed.After(t.Started) && !t.mayBeStrictlyWithheld(&c) {
			t.jar.Delete(c.Key)
			delete(t.Origins, c.Key)
			gone = append(gone, c.Key)
		}
	}
	if gone == nil {
		return
	}
	clear(t.lastSent)
	t.revision++
	if t.OnHeader != nil {
		t.OnHeader(t.Entry, nil, gone)
	}
}

// mayBeStrictlyWithheld is for plain http, where nothing says whether another site started a navigation.
func (t turn) mayBeStrictlyWithheld(c *rfc6265.Cookie) bool {
	return c.SameSite == rfc6265.SameSiteStrict && t.URL.Scheme == "http" && len(t.Frames) == 0
}

// adopt makes the model hold the sent cookies in their order, moving as few as it can.
func (t turn) adopt(sent, predicted []rfc6265.Cookie) {
	inOrder := 0
	for inOrder < min(len(sent), len(predicted)) && sent[inOrder].Key == predicted[inOrder].Key &&
		sent[inOrder].Value == predicted[inOrder].Value {
		inOrder++
	}
	for _, cookie := range sent[inOrder:] {
		t.jar.Delete(cookie.Key)
		t.jar.Put(cookie)
	}
}

// place gives each sent pair its scope where one is known, and returns the keys used.
func (t turn) place(sent, predicted []rfc6265.Cookie) map[rfc6265.Key]bool {
	placed := make(map[rfc6265.Key]bool, len(sent))
	placeFrom := func(candidates []rfc6265.Cookie, fits func(pair, candidate *rfc6265.Cookie) bool) {
		if len(placed) == len(sent) {
			return
		}
		byName := make(map[string][]*rfc6265.Cookie, len(candidates))
		for i := range candidates {
			if c := &candidates[i]; c.MatchesHost(t.URL.Host) && c.MatchesPath(t.URL.Path) {
				byName[c.Name] = append(byName[c.Name], c)
			}
		}
		for i := range sent {
			for _, candidate := range byName[sent[i].Name] {
				if pair := &sent[i]; pair.Domain == "" && !placed[candidate.Key] && fits(pair, candidate) {
					value := pair.Value
					*pair, placed[candidate.Key] = *candidate, true
					pair.Value = value
				}
			}
		}
	}
	sameValue := func(pair, candidate *rfc6265.Cookie) bool { return pair.Value == candidate.Value }
	for i := range sent {
		if sent[i].Domain != "" {
			placed[sent[i].Key] = true
		}
	}
	placeFrom(t.Scoped, sameValue)
	placeFrom(predicted, sameValue)
	if len(placed) < len(sent) {
		placeFrom(t.jar.Cookies(t.site, t.Started), sameValue)
	}
	if t.Held != nil {
		placeFrom(t.Held(t.site), sameValue)
	}
	// A script or another tab gave a known cookie a new value. Among namesakes that would be a guess.
	repeated := repeatedNames(sent)
	repeated = append(repeated, repeatedNames(predicted)...)
	placeFrom(predicted, func(pair, _ *rfc6265.Cookie) bool { return !slices.Contains(repeated, pair.Name) })
	return placed
}

// readRequest says what a request carried, and what it lacked.
func (t turn) readRequest() {
	last := t.lastSent[t.URL.Host]
	isRepeat := last != nil && last.Header == t.Header && len(t.SetCookie) == 0
	if isRepeat {
		t.Header, t.Sent, t.Duplicates = last.Header, last.Sent, last.Duplicates
	} else if !t.readHeader() {
		defer delete(t.lastSent, t.URL.Host)
	}
	switch {
	case t.Script, t.Asset && !t.IsTurnedAway():
	// A file may hold a million such requests in a row.
	case isRepeat && t.lacksTheSameAs(last):
		t.HeldBack, t.Lost = last.HeldBack, last.Lost
		return
	default:
		t.HeldBack, t.Lost = t.heldBack(), t.losses()
	}
	t.lastSent[t.URL.Host] = t.Entry
}

func (t turn) lacksTheSameAs(last *record.Entry) bool {
	isAlike := last.Circumstances == t.Circumstances && last.CrossSite == t.CrossSite && last.Status == t.Status
	return isAlike && t.Unsent == nil && t.Started.Sub(last.Started) < time.Second
}

// readHeader reports whether the header could speak for all of its cookies.
func (t turn) readHeader() (isWhole bool) {
	if t.Sent = record.Pairs(t.Header); len(t.Sent) == 0 {
		return true
	}
	t.Duplicates = repeatedNames(t.Sent)
	gone, isWhole := t.reconcile(t.Sent)
	t.keepHeader(t.Sent)
	if t.OnHeader != nil {
		t.OnHeader(t.Entry, t.Sent, gone)
	}
	return isWhole
}

// repeatedNames lists the names that occur more than once.
func repeatedNames(cookies []rfc6265.Cookie) (repeated []string) {
	counts := make(map[string]int, len(cookies))
	for i := range cookies {
		if counts[cookies[i].Name]++; counts[cookies[i].Name] == 2 {
			repeated = append(repeated, cookies[i].Name)
		}
	}
	return repeated
}
