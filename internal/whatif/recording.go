package whatif

import (
	"fmt"
	"slices"
	"strings"

	"cookieclash/internal/describe"
	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// These bound a recording's memory. Past them the older half goes, and a login whose start went with it is unknown.
const (
	mostSteps   = 1000
	mostBytes   = 4 << 20
	mostOrigins = 10_000
)

// step is a request that set or carried cookies.
type step struct {
	// row holds little but the request's own address, and how it went.
	row     *record.Entry
	request rfc6265.Request
	// via lists the addresses that redirected to it.
	via []rfc6265.URL
	// hasContext is false where the recording does not say which page made it.
	hasContext      bool
	carried         []string
	lines           []*line
	failed, isFrame bool
	size            int
}

// line is a Set-Cookie line for a cookie that is part of a login.
type line struct {
	step       *step
	cookie     rfc6265.Cookie
	attributes string
	role       known.CookieRole
	deletes    bool
	// isRenewal is set where the request already had the cookie, and was no login.
	isRenewal bool
}

// Recording keeps what it takes to play a login again. The zero value is an empty one.
type Recording struct {
	// Rules are those of the browser that made it.
	Rules rfc6265.Rules

	steps []*step
	bytes int
	// alike holds the likeness of each step since the jar last changed, so that a poll takes up one.
	alike    map[string]bool
	context  context
	origins  []Origin
	seen     map[Origin]bool
	refusing map[Origin]bool
	bySafari bool
	revision int
}

// Revision changes whenever a verdict may have.
func (r *Recording) Revision() int { return r.revision }

// Add takes in the next request.
func (r *Recording) Add(row *record.Entry) {
	if r.noteOrigin(row.URL); row.Asset || row.Permit.AskedMethod != "" {
		return
	}
	s := r.context.locate(row)
	for _, frame := range s.request.Frames {
		r.noteOrigin(frame)
	}
	if s.failed = row.Failure != nil || row.Status >= 400; s.failed && r.seen[originOf(row.URL)] {
		r.refusing[originOf(row.URL)] = true
	}
	s.read(row)
	if len(s.carried)+len(s.lines) == 0 {
		return
	}
	if slices.ContainsFunc(s.lines, func(l *line) bool { return !l.isRenewal }) || len(r.alike) >= mostSteps {
		clear(r.alike)
	}
	if likeness := s.likeness(); !r.alike[likeness] {
		r.alike[likeness], r.bySafari = true, row.Browser.Name == "Safari"
		r.keep(s)
	}
}

func (r *Recording) noteOrigin(u rfc6265.URL) {
	if r.seen == nil {
		r.seen, r.refusing, r.alike = map[Origin]bool{}, map[Origin]bool{}, map[string]bool{}
	}
	if origin := originOf(u); !r.seen[origin] && len(r.origins) < mostOrigins && !isStandIn(u) {
		r.seen[origin], r.origins = true, append(r.origins, origin)
	}
}

func (r *Recording) keep(s *step) {
	r.steps, r.bytes = append(r.steps, s), r.bytes+s.size
	if r.revision++; len(r.steps) <= mostSteps && r.bytes <= mostBytes {
		return
	}
	half := (len(r.steps) + 1) / 2
	for _, dropped := range r.steps[:half] {
		r.bytes -= dropped.size
	}
	r.steps = slices.Delete(r.steps, 0, half)
	clear(r.alike)
}

func (s *step) read(row *record.Entry) {
	s.row = &record.Entry{ID: row.ID, At: row.Started, Answered: row.Answered, Request: s.request, Course: row.Course, Part: row.Part,
		Status: row.Status, Banners: row.Banners}
	s.row.Token, s.size = row.Token, len(row.Header)+len(row.URL.Path)
	for _, pair := range record.Pairs(row.Header) {
		s.carried = append(s.carried, pair.Name)
	}
	for _, l := range row.Lines {
		// A call without credentials is ignored anywhere, and a line that cannot be read is refused anywhere.
		isVoid := l.Effect == record.Ignored || l.Cookie.Name == "" || slices.ContainsFunc(l.Reasons, isOfText)
		if !isVoid && l.Role.IsPartOfLogin() {
			isRenewal := !l.Deletes && !row.LogsIn && row.CarriedName(l.Cookie.Name)
			s.lines = append(s.lines, &line{s, l.Cookie, l.Attributes, l.Role, l.Deletes, isRenewal})
			s.size += len(l.Cookie.Name) + len(l.Cookie.Value) + len(l.Attributes)
		}
	}
}

func isOfText(reason rfc6265.Reason) bool {
	return reason == rfc6265.Malformed || reason == rfc6265.ControlCharacter || reason == rfc6265.TooLarge
}

// likeness leaves out the path, which no condition changes.
func (s *step) likeness() string {
	var text strings.Builder
	fmt.Fprint(&text, originOf(s.request.URL), originOf(s.request.Initiator), s.carried)
	fmt.Fprint(&text, s.row.Writes(), s.failed, s.isFrame, s.row.Token, s.row.IsCallback)
	for _, u := range slices.Concat(s.request.Frames, []rfc6265.URL{{}}, s.via) {
		fmt.Fprint(&text, originOf(u))
	}
	for _, l := range s.lines {
		text.WriteString(l.shape())
	}
	return text.String()
}

// shape is the line without its value and lifetime.
func (l *line) shape() string {
	bare := l.cookie
	bare.Value = ""
	return describe.Line(&bare)
}

func (s *step) origin() Origin { return originOf(s.request.URL) }

func (s *step) site() string { return rfc6265.Site(s.request.URL.Host) }

// top is the page in the address bar, and page is the document that made the request.
func (s *step) top() rfc6265.URL {
	if len(s.request.Frames) > 0 {
		return s.request.Frames[0]
	}
	return s.request.URL
}

func (s *step) page() rfc6265.URL {
	if frames := s.request.Frames; len(frames) > 0 {
		return frames[len(frames)-1]
	}
	return s.request.Initiator
}
