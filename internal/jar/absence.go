package jar

import (
	"cmp"
	"slices"
	"time"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// heldBack lists what the jar held when the request began, less what it carried.
func (t turn) heldBack() (held []record.HeldBack) {
	carried := make(map[[2]string]bool, len(t.Sent))
	for i := range t.Sent {
		carried[[2]string{t.Sent[i].Name, t.Sent[i].Value}] = true
	}
	done := map[rfc6265.Key]bool{}
	for _, cookie := range slices.Concat(t.unchangedSinceStart(), t.endedByAnswer()) {
		if done[cookie.Key] || carried[[2]string{cookie.Name, cookie.Value}] {
			continue
		}
		done[cookie.Key] = true
		entry := record.HeldBack{Cookie: cookie}
		for _, event := range t.lifeNearby(cookie.Key) {
			if event.before(t.Started) {
				entry.Changed, cookie.Created = event.At, event.At
			}
		}
		entry.Reasons = t.withholds(cookie)
		held = append(held, entry)
	}
	return held
}

// unchangedSinceStart lists the site's cookies that are as the request found them.
func (t turn) unchangedSinceStart() []rfc6265.Cookie {
	cookies := t.jar.Cookies(t.site, t.Started)
	if t.Unsent != nil {
		// The real jar was read for the host and its parents. The model still knows of the host's siblings.
		ofSiblings := slices.DeleteFunc(slices.Clone(cookies), func(c rfc6265.Cookie) bool { return c.MatchesHost(t.URL.Host) })
		// That read may come after the next answer, which often deletes the very cookie that was held back.
		isUnsure := func(c rfc6265.Cookie) bool { return len(t.lifeNearby(c.Key)) == 0 || t.withholds(c) == nil }
		cookies = slices.Concat(ofSiblings, t.Unsent, slices.DeleteFunc(cookies, isUnsure))
	}
	if other := record.OtherLoopback(t.site); other != "" {
		cookies = append(cookies, t.jar.Cookies(other, t.Started)...)
	}
	return slices.DeleteFunc(cookies, func(c rfc6265.Cookie) bool {
		life := t.lifeNearby(c.Key)
		return len(life) > 0 && !life[len(life)-1].before(t.Started)
	})
}

// endedByAnswer lists what was deleted or replaced while the request was under way, as by its own response.
// The browser reports that first, so the jar no longer has it.
func (t turn) endedByAnswer() (cookies []rfc6265.Cookie) {
	for _, text := range t.SetCookie {
		life := t.lifeNearby(t.read(text).Cookie.Key)
		switch at := slices.IndexFunc(life, func(e *change) bool { return !e.before(t.Started) }); {
		case at >= 0 && life[at].What == record.Deleted:
			cookies = append(cookies, life[at].Cookie)
		case at > 0 && life[at].What == record.Replaced && !life[at-1].Cookie.Expired(t.Started):
			cookies = append(cookies, life[at-1].Cookie)
		}
	}
	return cookies
}

// lifeNearby is life for a cookie of the request's own site or machine, which saves looking up its site.
func (t turn) lifeNearby(key rfc6265.Key) []*change {
	site := t.site
	if key.Domain == record.OtherLoopback(site) {
		site = key.Domain
	}
	if named := t.names[site][key.Name]; named != nil {
		return named.lives[key]
	}
	return nil
}

// before goes by the response where one is known, since the browser reports a change a little late.
func (e *change) before(moment time.Time) bool {
	if e.By != nil {
		return !e.By.At.After(moment)
	}
	return !e.At.After(moment)
}

// countCookies keeps the size of a file's jar, since the model drops most of a crowd of namesakes.
func (t turn) countCookies(line *record.Line) {
	const mostSites = 1000
	if len(t.crowd) > mostSites {
		clear(t.crowd)
	}
	if line.Effect == rfc6265.Stored {
		t.crowd[t.site]++
	} else if line.Effect == rfc6265.Deleted && t.crowd[t.site] > 0 {
		t.crowd[t.site]--
	}
}

// wasEvicted is for a file, which reports no eviction. It goes by a header that lacked the cookie, on a crowded site.
func (t turn) wasEvicted(cookie *rfc6265.Cookie) bool {
	if t.History.Live || t.crowd[t.site] < record.CrowdedJar || t.Carried(cookie) {
		return false
	}
	// A call with no cookies at all may have omitted credentials.
	return (t.Header != "" || len(t.Frames) == 0) && t.rules.Withholds(*cookie, t.Request, t.Started) == nil
}

// losses lists the cookies in the request's scope that had gone when it began, the latest first.
func (t turn) losses() (lost []record.Loss) {
	for _, named := range t.names[t.site] {
		for key, life := range named.lives {
			if !key.MatchesHost(t.URL.Host) {
				continue
			}
			// The browser reports an expiry only when it next looks, which may be for this very request, and an eviction among
			// many other changes.
			life = slices.DeleteFunc(slices.Clone(life), func(e *change) bool {
				return !e.before(t.Started) && e.What != record.Expired && e.What != record.Evicted
			})
			if len(life) == 0 {
				continue
			}
			loss := record.Loss{Event: life[len(life)-1].Event}
			switch {
			case !loss.What.Ends() && loss.Cookie.Expired(t.Started):
				loss.Set, loss.By, loss.What = loss.By, nil, record.Expired
			case !loss.What.Ends() && t.wasEvicted(&loss.Cookie):
				loss.Set, loss.By, loss.What = loss.By, nil, record.Evicted
			case !loss.What.Ends() || loss.What == record.Expired && !loss.Cookie.Expired(t.Started):
				continue
			case len(life) > 1:
				loss.Set = life[len(life)-2].By
			}
			lost = append(lost, loss)
		}
	}
	slices.SortFunc(lost, func(a, b record.Loss) int {
		return cmp.Or(b.At.Compare(a.At), cmp.Compare(a.Cookie.Name, b.Cookie.Name))
	})
	return lost
}
