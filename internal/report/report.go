// Package report writes a diagnosis as Markdown for a bug report. Of a
// cookie's value it gives only the length.
package report

import (
	"strconv"
	"strings"
	"time"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/remedy"
	"cookieclash/internal/stack"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// mostRows keeps a table short enough to paste. It is a browser's limit for one site.
const mostRows = 180

// Report is a diagnosis of a page or a file.
type Report struct {
	// Source names what was diagnosed.
	Source string
	At     time.Time
	// Warnings are sentences on what the diagnosis assumed or could not see.
	Warnings []string
	Sites    []Site
}

// Site is one site's part of a report.
type Site struct {
	Name string
	// Stack is the site's server, or nil if it is unknown.
	Stack      *stack.Stack
	Findings   []diagnose.Finding
	Purge      []rfc6265.Cookie
	Cookies    []rfc6265.Cookie
	KnownHosts []string
}

// Markdown writes the report.
func (r *Report) Markdown() string {
	parts := []string{"# Cookie Clash report", "From " + code(r.Source) + ", as of " + date(r.At) + ". Cookie values are masked."}
	for _, warning := range r.Warnings {
		parts = append(parts, "> "+prose(warning))
	}
	for i := range r.Sites {
		parts = append(parts, r.Sites[i].paragraphs()...)
	}
	if len(r.Sites) == 0 {
		parts = append(parts, "No problems found.")
	}
	return strings.Join(parts, "\n\n") + "\n"
}

func (s *Site) paragraphs() []string {
	answer := "No problems found."
	if problems := diagnose.Problems(s.Findings); problems > 0 {
		answer = words.Count(problems, "problem") + " found."
	}
	if s.Stack != nil {
		answer += " The server is " + s.Stack.Name + "."
	}
	if len(s.Purge) > 0 {
		answer += " A purge would delete " + describe.Names(s.Purge) + " on " + describe.Scopes(s.Purge) + "."
	}
	parts := []string{"## " + code(s.Name), prose(answer)}
	for i := range s.Findings {
		parts = append(parts, finding(&s.Findings[i])...)
	}
	for _, fix := range remedy.Fixes(s.Findings, s.KnownHosts) {
		parts = append(parts, "### Fix for "+code(fix.Host), block(fix.Text(s.Stack)))
	}
	if len(s.Cookies) > 0 {
		parts = append(parts, "### Cookies", bounded([]string{"Name", "Scope", "Flags", "Expires", "Value"}, len(s.Cookies), func(i int) []string {
			c := &s.Cookies[i]
			return []string{code(describe.Name(c.Name)), code(describe.Scope(c.Key)), strings.Join(describe.Flags(c), ", "), expiry(c), masked(c.Value)}
		}))
	}
	return parts
}

// finding leaves out Detail, which comes from values.
func finding(f *diagnose.Finding) []string {
	kind := string(f.Kind)
	if f.IsNote {
		kind += " (note)"
	}
	parts := []string{"### " + kind + ": " + code(describe.Name(f.Name)), prose(f.Cause)}
	if c := f.Conflict; c != nil {
		parts = append(parts, bounded([]string{"Header order", "Scope", "Value", "Verdict"}, len(c.Members), func(i int) []string {
			member := &c.Members[i]
			verdict := string(member.Verdict)
			if member.Why != "" {
				verdict += ": " + member.Why
			}
			return []string{strconv.Itoa(i + 1), code(describe.Scope(member.Key)), masked(member.Value()), prose(verdict)}
		}))
	}
	parts = append(parts, prose(f.Next))
	if f.Line != "" {
		parts = append(parts, block("Set-Cookie: "+f.Line))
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

func masked(value string) string {
	if value == "" {
		return "empty"
	}
	return words.Count(len(value), "byte")
}

func expiry(cookie *rfc6265.Cookie) string {
	if cookie.Expires.IsZero() {
		return "session"
	}
	return date(cookie.Expires)
}

func date(at time.Time) string { return at.UTC().Format("2006-01-02 15:04 UTC") }
