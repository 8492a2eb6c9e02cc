package journal

import (
	"slices"
	"strings"
	"time"

	"cookieclash/internal/record"
	"cookieclash/internal/webext"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// unknownStart is how far back to look for the changes of a request or write whose start was not seen.
const unknownStart = 2 * time.Second

// Request is one request as webRequest reported it, or one hop of a redirect.
type Request struct {
	Type, Method, Initiator string
	// Started is 0, and RequestHeaders nil, when the request was not heard leaving.
	Started, Answered               Time
	Status                          int
	Error                           string
	FromCache                       bool
	RequestHeaders, ResponseHeaders record.Headers
	Said                            *record.Said `json:"-"`
}

// Write is a traced script's write, as a Set-Cookie line. All but At comes from the page, which may lie.
type Write struct {
	Line   string
	Caller record.Caller
	At     Time
}

// Exchange converts a request, a write or a view. It returns nil for any other entry, and for an address without cookies.
func (e *Entry) Exchange(rules rfc6265.Rules, store webext.Store) *record.Entry {
	u, err := rfc6265.ParseURL(e.URL)
	if err != nil || e.Request == nil && e.Write == nil && e.View == nil {
		return nil
	}
	x := &record.Entry{Live: &record.Live{Tab: e.Tab, Served: e.Served, Address: e.URL}}
	x.URL = u
	var since time.Time
	if v := e.View; v != nil {
		x.View, x.IsOnlyView, x.Started, x.Answered = &v.View, true, v.At.Time(), v.At.Time()
	} else if w := e.Write; w != nil {
		x.Script, x.Started, x.Answered, x.SetCookie = true, w.At.Time(), w.At.Time(), []string{w.Line}
		x.Live.Caller, since = record.Caller{File: words.Shorten(w.Caller.File, 2000),
			Line: max(0, w.Caller.Line)}, x.Started.Add(-unknownStart)
	} else if since = e.Request.fill(x, rules); e.Request.FromCache && len(x.SetCookie) == 0 {
		x.Live.Cached = true
	}
	if e.Served != nil && x.Live.Type == "xmlhttprequest" && asksForAsset(x.Live.Headers) {
		x.Live.Type, x.Asset = "other", true
	}
	x.Query, x.Scoped = record.QueryOf(e.URL), cookiesOf(e.Sent, store, x)
	e.locate(x, rules)
	if x.Unsent = cookiesOf(e.Unsent, store, x); e.After != nil {
		x.Check = &record.Check{Since: since, Namesakes: cookiesOf(e.After, store, x)}
	}
	return x
}

// asksForAsset tells an image or the like that a worker relays from a call, since the browser gives both one type.
func asksForAsset(headers record.Headers) bool {
	accept := headers.First("accept")
	return strings.HasPrefix(accept, "image/") || strings.HasPrefix(accept, "text/css") ||
		slices.Contains([]string{"image", "script", "style", "font", "audio", "video"}, headers.First("sec-fetch-dest"))
}

// fill returns the earliest time at which the request can have changed a cookie.
func (r *Request) fill(x *record.Entry, rules rfc6265.Rules) time.Time {
	if rules == rfc6265.Firefox {
		for _, headers := range []record.Headers{r.RequestHeaders, r.ResponseHeaders} {
			for i := range headers {
				headers[i].Value = record.AsSent(headers[i].Value)
			}
		}
	}
	x.ReadHeaders(r.RequestHeaders, r.ResponseHeaders)
	x.Method, x.Status, x.Started, x.Answered = r.Method, r.Status, r.Started.Time(), r.Answered.Time()
	x.Live.Type, x.NetError, x.Live.Headers, x.Said = r.Type, r.Error, r.RequestHeaders, r.Said
	x.Asset = !slices.Contains([]string{"main_frame", "sub_frame", "xmlhttprequest", "websocket"}, r.Type)
	if r.Method == "OPTIONS" && r.RequestHeaders.First("access-control-request-method") != "" {
		x.Live.Preflight, x.SetCookie, x.ClearsCookies = true, nil, false
	}
	if initiator, err := rfc6265.ParseURL(r.Initiator); err == nil {
		x.Initiator = initiator
	}
	if r.Started == 0 {
		x.Started = x.Answered
		return x.Answered.Add(-unknownStart)
	}
	// The changes' times are whole milliseconds.
	return x.Started.Truncate(time.Millisecond)
}

// elsewhere stands for a document with no origin that a cookie could name, such as a sandboxed frame or a local file.
var elsewhere = rfc6265.URL{Scheme: "https", Host: "unknown.invalid", Path: "/"}

// locate takes the cookie context from the frame tree. Sec-Fetch-Site would be wrong after a redirect and inside a frame.
func (e *Entry) locate(x *record.Entry, rules rfc6265.Rules) {
	for _, origin := range e.Frames {
		frame, err := rfc6265.ParseURL(origin)
		switch {
		case origin == "":
			frame = x.URL
		case err != nil:
			frame = elsewhere
		}
		x.Frames = append(x.Frames, frame)
	}
	isForeign := func(u rfc6265.URL) bool {
		return rfc6265.Site(u.Host) != rfc6265.Site(x.URL.Host) || u.Scheme != x.URL.Scheme && rules != rfc6265.Firefox
	}
	x.CrossSite = slices.ContainsFunc(x.Frames, isForeign) || len(x.Frames) == 0 && x.Initiator.Host != "" && isForeign(x.Initiator)
}
