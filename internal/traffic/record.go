package traffic

import (
	"strings"

	"cookieclash/rfc6265"
)

// turn is one exchange while it is being taken in. Each job that works on it has a type of its own.
type turn struct {
	*History
	*Exchange
	row  *Row
	site string
}

// Record takes in the next exchange: it records the request, judges the outcome and the lines, and remembers what they showed.
func (h *History) Record(e *Exchange) *Row {
	t := h.begin(e)
	sent := headerReader{t}.readHeader()

	// The outcome is explained by the jar as the request found it.
	outcomeJudge{t}.noteOutcome(sent)
	headerReader{t}.reconcileEmpty()
	lineJudge{t}.judgeAll()

	memory{t}.remember(sent)
	return t.row
}

func (h *History) begin(e *Exchange) turn {
	h.exchanges++
	if !h.Live && e.Live == nil {
		e = h.embedding.locate(e)
	}
	row := &Row{
		ID: h.exchanges, At: e.Started, Answered: e.Answered, Request: e.Request, Circumstances: e.Circumstances,
		CrossSite: e.CrossSite, Location: e.Location, Status: e.Status, Header: e.Header, Live: e.Live, Banners: e.Banners,
	}
	return turn{h, e, row, rfc6265.Site(e.URL.Host)}
}

func (t turn) record(name string) *nameRecord {
	record := t.names[t.site][name]
	if record == nil {
		if t.names[t.site] == nil {
			t.names[t.site] = map[string]*nameRecord{}
		}
		record = &nameRecord{}
		t.names[t.site][name] = record
		t.nameCount++
	}
	record.touched = t.exchanges
	return record
}

func (t turn) origin(line *Line) Origin {
	origin := Origin{URL: t.URL, Value: line.Cookie.Value, Order: t.lines, Exchange: t.row.ID, At: t.Answered, Started: t.Started,
		Course: t.row.Course, Script: t.Script}
	origin.DefaultPath = !strings.Contains(strings.ToLower(line.Attributes), "path")
	origin.MaybeIgnored = !line.Checked && t.mayBeIgnored()
	origin.Method, origin.Part, origin.signOnState = t.Method, t.row.Part, t.NextQuery.state
	// Any redirect with a query may pass for a return from a provider, which is too little to delete on.
	origin.IsSureLogin = t.row.LogsIn && (t.Method == "POST" || t.Query.HasCode)
	origin.CalledFrom = t.row.CalledFrom()
	origin.IsBackground, origin.IsPrefetch = t.Method == "GET" && !t.IsPage(), t.IsPrefetch
	if t.Script {
		origin.Caller = t.Exchange.Live.Caller
	}
	return origin
}
