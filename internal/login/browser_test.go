package login_test

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"cookieclash/internal/jar"
	"cookieclash/internal/login"
	"cookieclash/internal/record"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/rfc6265"
)

// Scripts that many tests begin with.
const (
	atForm   = "open /door 200, show login, "
	sent     = atForm + "submit login, "
	loggedIn = sent + "post /door 302 /home | sid=first; HttpOnly, hop 200, show, "
	// byScript is a page that sends its form without leaving.
	byScript = "open / 200, show login, submit login, "
)

// browser writes a log from a script, whose steps a comma and a space divide:
//
//	open, click, post, frame ADDRESS STATUS [LOCATION] [| SET-COOKIE]...   a document: typed, linked to, sent a form, or framed
//	get, send, image, socket ADDRESS STATUS ...                            what a page asks for; send is a POST
//	bearer, prefetch ADDRESS STATUS ...                                    a get with that header
//	hop STATUS ...                                                         follows the last redirect
//	show [FORM], links FORM, submit FORM                                   what the page shows
//	write | COOKIE                                                         document.cookie
//	tab N, say                                                             the user changes tabs, or says that they are out
//
// An address without a host is of https://app.test. Requests carry what a real jar would give them.
type browser struct {
	*jar.History
	cookies *rfc6265.Jar
	// isFile makes it record what a HAR with bodies would hold.
	isFile bool
	now    time.Time
	tab    int
	tops   map[int]string
	// latest is the last request. unrecorded is a file's, until it is known what its body shows.
	latest, unrecorded, saidOut *record.Entry
	location                    string
	hasPassword                 bool
}

func newBrowser(isFile bool) *browser {
	return &browser{
		History: jar.NewHistory(rfc6265.Chromium), cookies: rfc6265.NewJar(rfc6265.Chromium),
		isFile: isFile, now: cookietest.Now, tab: 1, tops: map[int]string{},
	}
}

func live(script string) *browser { return newBrowser(false).run(script) }

func file(script string) *browser { return newBrowser(true).run(script) }

func (b *browser) read() *login.Reading { return login.ReadLog(b.Log.Entries(), b.saidOut) }

// onPage is the outcome that the panel would go by.
func (b *browser) onPage() login.Outcome {
	return b.read().OnPage(b.tab, b.top(), b.Log.Present(b.tab))
}

func (b *browser) top() rfc6265.URL { return cookietest.URL(whole(b.tops[b.tab])) }

func whole(address string) string {
	if strings.Contains(address, "://") {
		return address
	}
	return "https://app.test" + address
}

func (b *browser) run(script string) *browser {
	for step := range strings.SplitSeq(strings.TrimSuffix(script, ", "), ", ") {
		parts := strings.Split(step, " | ")
		words := append(strings.Fields(parts[0]), "", "")
		b.now = b.now.Add(time.Second)
		b.step(words[0], words[1:], parts[1:])
	}
	b.flush()
	return b
}

func (b *browser) step(verb string, words, lines []string) {
	switch verb {
	case "show":
		b.show(&record.View{Form: words[0]})
	case "links":
		b.show(&record.View{Links: words[:1]})
	case "submit":
		if b.hasPassword = b.isFile; !b.isFile {
			b.show(&record.View{Form: words[0], Submitted: true})
		}
	case "tab":
		b.tab, _ = strconv.Atoi(words[0])
	case "say":
		if entries := b.Log.Entries(); len(entries) > 0 {
			b.saidOut = entries[len(entries)-1]
		}
	case "write":
		if !b.isFile {
			e := b.entry(b.tops[b.tab])
			e.Script, e.SetCookie, e.Frames = true, lines, []rfc6265.URL{b.top()}
			b.take(e)
		}
	case "hop":
		if b.location != "" {
			b.ask(verb, slices.Concat([]string{b.location}, words), lines)
		}
	default:
		b.ask(verb, words, lines)
	}
}

func (b *browser) entry(address string) *record.Entry {
	e := &record.Entry{Started: b.now, Answered: b.now.Add(time.Millisecond)}
	if e.URL = cookietest.URL(whole(address)); !b.isFile {
		e.Live = &record.Live{Tab: b.tab, Address: whole(address)}
	}
	return e
}

func (b *browser) show(view *record.View) {
	if !b.isFile {
		e := b.entry(b.tops[b.tab])
		e.View, e.IsOnlyView, e.Query = view, true, record.QueryOf(b.tops[b.tab])
		b.Record(e)
	} else if e := b.unrecorded; e != nil && e.IsPage() && !e.Redirects() {
		e.View = view
	}
}

func (b *browser) ask(verb string, words, lines []string) {
	e := b.entry(words[0])
	e.Status, _ = strconv.Atoi(words[1])
	if e.Method = "GET"; verb == "post" || verb == "send" {
		e.Method, e.SendsPassword, b.hasPassword = "POST", b.hasPassword, false
	}
	switch verb {
	case "open":
	case "click", "post":
		e.Initiator = b.top()
	case "hop":
		e.Initiator, e.Frames = b.latest.Initiator, b.latest.Frames
	default:
		e.Frames = []rfc6265.URL{b.top()}
	}
	e.CrossSite = verb != "open" && rfc6265.Site(b.top().Host) != e.Site()
	e.ReadHeaders(b.headers(verb, e), answer(words[2], lines))
	e.Query, e.Asset, b.location = record.QueryOf(words[0]), verb == "image", words[2]
	if e.Destination = map[string]string{"socket": "websocket", "frame": "iframe"}[verb]; e.Live != nil {
		e.Live.Type = e.Destination
	}
	if b.latest = e; e.IsPage() && !e.Redirects() {
		b.tops[b.tab] = words[0]
	}
	b.take(e)
}

func (b *browser) headers(verb string, e *record.Entry) record.Headers {
	var pairs []string
	for _, c := range b.cookies.Cookies(e.Site(), b.now) {
		if len(rfc6265.Chromium.Withholds(c, e.Request, b.now)) == 0 {
			pairs = append(pairs, c.Name+"="+c.Value)
		}
	}
	own := map[string]record.Header{"bearer": {Name: "Authorization", Value: "Bearer abc"}, "prefetch": {Name: "Sec-Purpose", Value: "prefetch"}}
	return record.Headers{{Name: "Cookie", Value: strings.Join(pairs, "; ")}, own[verb]}
}

func answer(location string, lines []string) (headers record.Headers) {
	if location != "" {
		headers = record.Headers{{Name: "Location", Value: whole(location)}}
	}
	for _, line := range lines {
		if !strings.Contains(line, "Path=") {
			line += "; Path=/"
		}
		headers = append(headers, record.Header{Name: "Set-Cookie", Value: line})
	}
	return headers
}

func (b *browser) take(e *record.Entry) {
	for _, line := range e.SetCookie {
		b.cookies.Store(line, e.Response, e.Answered)
	}
	b.flush()
	if b.unrecorded = e; !b.isFile {
		b.flush()
	}
}

func (b *browser) flush() {
	if b.unrecorded != nil {
		b.Record(b.unrecorded)
	}
	b.unrecorded = nil
}

// named is empty for a nil entry.
func named(e *record.Entry) string {
	if e == nil {
		return ""
	}
	return strings.TrimSpace(e.Method + " " + e.URL.Path)
}

func list[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, ", ")
}
