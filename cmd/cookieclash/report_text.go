package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/remedy"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

func (r *report) writeText() {
	r.line("", r.answer())
	for i := range r.Findings {
		r.writeFinding(&r.Findings[i])
	}
	if len(r.Purge) > 0 {
		r.heading("Purge " + words.Count(len(r.Purge), "stale cookie") + " from the browser:")
		for _, cookie := range r.Purge {
			r.line("  ", describe.Label(cookie.Key))
		}
	}
	r.writeFixes()
}

// line is how a file's text reaches the output, so that none of it arrives raw.
func (r *report) line(indent, text string) {
	if text != "" {
		fmt.Fprintln(r.out, indent+words.Visible(text))
	}
}

func (r *report) heading(text string) { r.line("\n", text) }

func (r *report) answer() string {
	problems := diagnose.Problems(r.Findings)
	answer := "No problem"
	if problems > 0 {
		answer = words.Count(problems, "problem")
	}
	if notes := len(r.Findings) - problems; notes > 0 {
		answer += " and " + words.Count(notes, "note")
	}
	if r.site != "" {
		answer += " on " + r.site
	}
	answer += " in the " + string(r.format)
	if problems == 0 {
		return answer + "."
	}
	kinds := words.Distinct(r.Findings[:problems], func(f diagnose.Finding) string { return string(f.Kind) })
	return answer + ": " + strings.Join(kinds, ", ") + "."
}

func (r *report) writeFinding(f *diagnose.Finding) {
	title := string(f.Kind) + ": " + describe.Name(f.Name) + " at " + f.Host
	if f.IsNote {
		title = "note, " + title
	}
	if r.format == cookiefile.HAR && f.Exchange > 0 {
		title += " (request " + words.Number(f.Exchange) + ")"
	}
	r.heading(title)
	r.line("  ", f.Cause)
	if f.Conflict != nil {
		r.writeMembers(f.Conflict)
	}
	if r.showValues {
		r.line("  ", f.Detail)
	}
	r.line("  ", f.Next)
	if f.Line != "" {
		r.line("    Set-Cookie: ", f.Line)
	}
}

func (r *report) writeMembers(c *diagnose.Conflict) {
	var table strings.Builder
	columns := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	readers := readersOf(c, r.server)
	for i := range c.Members {
		member := &c.Members[i]
		reach := "subdomains"
		if member.HostOnly {
			reach = "host-only"
		}
		if member.Partition.TopLevelSite != "" {
			reach += ", under " + member.Partition.TopLevelSite
		}
		cells := []string{describe.Domain(member.Key), member.Path, reach, r.value(member.Value()), cmp.Or(string(member.Verdict), "undecided"), readers[i]}
		for j := range cells {
			cells[j] = words.Visible(cells[j])
		}
		fmt.Fprintf(columns, "%d\t%s\n", i+1, strings.Join(cells, "\t"))
	}
	columns.Flush()
	for row := range strings.Lines(table.String()) {
		r.line("    ", strings.TrimRight(row, " \n"))
	}
	for i := range c.Members {
		if member := &c.Members[i]; member.Verdict == diagnose.Stale {
			r.line("  ", fmt.Sprintf("Number %d is stale because %s.", i+1, member.Why))
		}
	}
}

func (r *report) value(value string) string {
	switch {
	case value == "":
		return "(empty)"
	case r.showValues:
		return value
	default:
		return "(" + words.Count(len(value), "byte") + ")"
	}
}

func (r *report) writeFixes() {
	findings, hosts := map[string][]diagnose.Finding{}, map[string][]string{}
	for _, f := range r.Findings {
		findings[rfc6265.Site(f.Host)] = append(findings[rfc6265.Site(f.Host)], f)
	}
	for _, host := range r.KnownHosts() {
		hosts[rfc6265.Site(host)] = append(hosts[rfc6265.Site(host)], host)
	}
	for _, site := range r.Sites() {
		for _, fix := range remedy.Fixes(findings[site], hosts[site]) {
			r.heading("Fix it on " + fix.Host + ":")
			fmt.Fprintln(r.out, words.VisibleLines(strings.TrimRight(fix.Text(r.server), "\n")))
		}
	}
	if r.server == nil && slices.ContainsFunc(r.Findings, func(f diagnose.Finding) bool { return remedy.Mends(&f) }) {
		r.heading("Add --server STACK to see which cookie your server reads, and the fix as code.")
	}
}
