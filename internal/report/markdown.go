package report

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// mostRows keeps a table short enough to paste. It is a browser's limit for one site.
const mostRows = 180

// Report gathers the sites of a page or a file for a bug report.
type Report struct {
	// Source names what was diagnosed.
	Source string
	At     time.Time
	// Warnings are sentences on what the diagnosis assumed or could not see.
	Warnings []string
	Sites    []Site
	Ignored  Ignored
}

// Markdown writes the report. Of a cookie's value it gives only the length.
func (r *Report) Markdown() string {
	parts := []string{"# Cookie Clash report", r.Ignored.After("From " + code(r.Source) + ", as of " + date(r.At) + ". Cookie values are masked.")}
	for _, warning := range r.Warnings {
		parts = append(parts, "> "+prose(warning))
	}
	for i := range r.Sites {
		parts = append(parts, r.Sites[i].paragraphs()...)
	}
	if len(r.Sites) == 0 {
		parts = append(parts, noProblems)
	}
	return strings.Join(parts, "\n\n") + "\n"
}

func (s *Site) paragraphs() []string {
	answer := s.tally()
	if s.Stack != nil {
		answer += " The server is " + s.Stack.Name + "."
	}
	if purge := s.Purge(); len(purge) > 0 {
		answer += " A purge would delete " + purge.targets() + "."
	}
	parts := []string{"## " + code(s.Name), prose(answer)}
	for i := range s.Findings {
		parts = append(parts, entryParagraphs(s.Entry(&s.Findings[i]))...)
	}
	for _, fix := range s.Fixes() {
		parts = append(parts, "### Fix for "+code(fix.Host), block(fix.Text(s.Stack)))
	}
	if len(s.Cookies) > 0 {
		parts = append(parts, "### Cookies", bounded([]string{"Name", "Scope", "Flags", "Expires", "Value"}, len(s.Cookies), func(i int) []string {
			c := &s.Cookies[i]
			return []string{code(describe.Name(c.Name)), code(describe.Scope(c.Key)), strings.Join(describe.Flags(c), ", "), expiry(c), Masked(c.Value)}
		}))
	}
	return parts
}

// entryParagraphs leaves out Detail, which comes from values.
func entryParagraphs(e Entry) []string {
	kind := e.Label()
	if e.Tone == Note {
		kind += " (note)"
	}
	if e.NamesCookie() {
		kind += ": " + code(e.Subject)
	}
	parts := []string{"### " + kind, prose(e.Cause)}
	if len(e.Members) > 0 {
		parts = append(parts, bounded([]string{"Header order", "Scope", "Value", "Verdict"}, len(e.Members), func(i int) []string {
			member := &e.Members[i]
			return []string{strconv.Itoa(i + 1), code(describe.Scope(member.Key)), Masked(member.Value()), prose(cmp.Or(member.Grounds, string(member.Verdict)))}
		}))
	}
	parts = append(parts, prose(e.Next))
	if e.Code != "" {
		parts = append(parts, block(e.Code))
	}
	return parts
}

func bounded(headings []string, count int, row func(int) []string) string {
	rows := make([][]string, min(count, mostRows))
	for i := range rows {
		rows[i] = row(i)
	}
	if count > mostRows {
		return table(headings, rows) + "\n\nAnd " + words.Number(count-mostRows) + " more."
	}
	return table(headings, rows)
}

func expiry(cookie *rfc6265.Cookie) string {
	if cookie.Expires.IsZero() {
		return "session"
	}
	return date(cookie.Expires)
}
