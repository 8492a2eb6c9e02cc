package panel

import (
	"slices"
	"strconv"
	"strings"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/har"
	"cookieclash/rfc6265"
)

const (
	// keptRows bounds each of the log's two lists, so that routine requests cannot push out a login.
	keptRows = 500
	// foldReach is how far back a repeat is looked for, since an app may poll several addresses in turn.
	foldReach   = 12
	mostBanners = 8
)

// logRow is a row of the Traffic view: the latest of a run of like exchanges.
type logRow struct {
	*diagnose.Row
	firstID, count int
	likeness       string
}

type trafficLog struct {
	// notable rows change cookies or have a problem.
	notable, routine []*logRow
}

// trafficGap says why no traffic is recorded, if that is so.
type trafficGap int

const (
	noGap trafficGap = iota
	outsideDevTools
	// firefoxSilent may only mean an idle page, but some releases report nothing until their Network tab was opened.
	firefoxSilent
)

func gapOf(news *News) trafficGap {
	switch {
	case news.OutsideDevTools:
		return outsideDevTools
	case news.Rules == rfc6265.Firefox && !news.HeardRequest:
		return firefoxSilent
	default:
		return noGap
	}
}

// record takes in finished requests, after the snapshot that they led to has been read.
func (p *Panel) record(entries []har.Entry) (changed bool) {
	for i := range entries {
		exchange, err := entries[i].Exchange()
		if exchange == nil || err != nil {
			continue
		}
		revision := p.history.Revision()
		row := p.history.Record(exchange)
		site := p.siteNamed(rfc6265.Site(row.URL.Host))
		notable := len(row.Lines) > 0 || len(p.problemsOf(row)) > 0
		added := p.traffic.add(row, notable)
		changed = changed || notable && added || p.tab == trafficTab
		if site != nil {
			changed = p.meet(row.URL) || changed
			changed = site.learn(exchange.Banners) || changed
			if p.history.Revision() != revision {
				site.judged, changed = false, true
			}
		}
	}
	return changed
}

func (p *Panel) problemsOf(row *diagnose.Row) []diagnose.Kind {
	scene := diagnose.Scene{Stack: p.stackOf(&siteState{name: rfc6265.Site(row.URL.Host)})}
	if scene.IsLargeHeader(len(row.Header)) {
		return append(row.Problems(), diagnose.HeaderTooLarge)
	}
	return row.Problems()
}

func (s *siteState) learn(banners []string) (isNews bool) {
	for _, banner := range banners {
		if len(s.banners) < mostBanners && !slices.Contains(s.banners, banner) {
			s.banners, isNews = append(s.banners, banner), true
		}
	}
	return isNews
}

// add reports whether the row is a new one, and not a repeat.
func (l *trafficLog) add(row *diagnose.Row, notable bool) bool {
	rows := &l.routine
	if notable {
		rows = &l.notable
	}
	likeness := likenessOf(row)
	for _, earlier := range slices.Backward((*rows)[max(0, len(*rows)-foldReach):]) {
		if earlier.likeness == likeness {
			earlier.Row = row
			earlier.count++
			return false
		}
		// Folding across a change would misstate the order of events.
		if len(earlier.Lines) > 0 || len(row.Lines) > 0 {
			break
		}
	}
	if len(*rows) == keptRows {
		*rows = slices.Delete(*rows, 0, 1)
	}
	*rows = append(*rows, &logRow{Row: row, firstID: row.ID, count: 1, likeness: likeness})
	return true
}

func likenessOf(row *diagnose.Row) string {
	parts := append([]string{row.Method, row.URL.String(), strconv.Itoa(row.Status), strconv.Itoa(strings.Count(row.Header, "="))}, row.Duplicates...)
	for _, line := range row.Lines {
		parts = append(parts, string(line.Effect), describe.Label(line.Cookie.Key))
	}
	return strings.Join(parts, "\n")
}

// find returns the notable row that holds an exchange, or nil if it is no longer kept.
func (l *trafficLog) find(id int) *logRow {
	for _, row := range slices.Backward(l.notable) {
		if row.ID == id || len(row.Lines) > 0 && row.firstID <= id && id <= row.ID {
			return row
		}
	}
	return nil
}

// newestFirst lists the notable rows, or all.
func (l *trafficLog) newestFirst(all bool) []*logRow {
	rows := slices.Clone(l.notable)
	if all {
		rows = append(rows, l.routine...)
	}
	slices.SortFunc(rows, func(a, b *logRow) int { return b.firstID - a.firstID })
	return rows
}
