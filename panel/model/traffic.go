package model

import (
	"cookieclash/internal/diagnose"
	"cookieclash/internal/har"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

// TrafficGap says why no traffic is recorded, if that is so.
type TrafficGap int

// The reasons for a gap.
const (
	NoGap TrafficGap = iota
	OutsideDevTools
	// FirefoxSilent may only mean an idle page, but some releases report nothing until their Network tab was opened.
	FirefoxSilent
)

func gapOf(news *News) TrafficGap {
	switch {
	case news.OutsideDevTools:
		return OutsideDevTools
	case news.Rules == rfc6265.Firefox && !news.HeardRequest:
		return FirefoxSilent
	default:
		return NoGap
	}
}

// record takes in finished requests, after the snapshot that they led to has been read.
func (m *Model) record(entries []har.Entry, update *Update) {
	for i := range entries {
		exchange, err := entries[i].Exchange()
		if exchange == nil || err != nil {
			continue
		}
		revision := m.history.Revision()
		row := m.history.Record(exchange)
		site := m.SiteNamed(rfc6265.Site(row.URL.Host))
		notable := len(row.Lines) > 0 || len(m.ProblemsOf(row)) > 0
		added := m.traffic.add(row, notable)
		update.Requests = true
		changed := notable && added
		if site != nil {
			changed = m.meet(row.URL) || changed
			changed = site.learn(exchange.Banners) || changed
			if m.history.Revision() != revision {
				site.judged, changed = false, true
			}
		}
		update.Changed = update.Changed || changed
	}
}

// ProblemsOf lists what is wrong with a request.
func (m *Model) ProblemsOf(row *traffic.Row) []diagnose.Kind {
	scene := diagnose.Scene{Stack: m.StackOf(rfc6265.Site(row.URL.Host))}
	return scene.ProblemsOf(row)
}

// TrafficGap says why no traffic is recorded, if that is so.
func (m *Model) TrafficGap() TrafficGap { return m.trafficGap }

// OriginOf finds the exchange that was seen to set a cookie.
func (m *Model) OriginOf(cookie *rfc6265.Cookie) (exchange int, from rfc6265.URL, seen bool) {
	origin, seen := m.history.Origins.Of(cookie)
	return origin.Exchange, origin.URL, seen
}

// IsMissing checks a prediction that nothing seen since accounts for against the real jar.
func (m *Model) IsMissing(row *Request, line *traffic.Line) bool {
	site, key := m.SiteNamed(rfc6265.Site(row.URL.Host)), line.Cookie.Key
	if site == nil || site.restricted || m.history.Origins[key].Exchange != row.ID || line.Cookie.Expired(m.now()) {
		return false
	}
	return m.Held(key) == nil && m.deletions()[key].Before(row.At)
}
