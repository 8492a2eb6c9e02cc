package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/words"
)

// Tone says how bad something is. Its values name the panel's icons.
type Tone string

// The tones.
const (
	OK      Tone = "ok"
	Note    Tone = "note"
	Warning Tone = "warning"
	Problem Tone = "problem"
)

// Answer is what a developer with a 401 came for. Its texts are whole sentences.
type Answer struct {
	Tone     Tone
	Headline string
	// Detail says what was checked, or what a purge would do. It may be empty.
	Detail string
	// Tally counts the findings. It stands in for the headline above a plain list of them.
	Tally string
}

// Answer sums up a site in the browser. With conflicts, its Detail is the purge's consequence.
func (s *Site) Answer() Answer {
	conflicts, problems := harmful(s.Findings), diagnose.Problems(s.Findings)
	a := Answer{Tone: OK, Headline: "No conflicts on " + s.Name + ".", Tally: noProblems}
	if problems > 0 {
		a.Tally = words.Count(problems, "problem") + " found."
	}
	switch cookies := words.Count(len(s.Cookies), "cookie"); {
	case len(conflicts) > 0:
		a.Tone, a.Headline, a.Detail = Problem, headline(conflicts), s.Purge().Consequence()
		if conflicts[0].Tested == diagnose.NoneWorks {
			a.Detail = "The server accepts none of them. Log in again."
		}
	case problems > 0:
		a.Tone, a.Headline = Problem, words.Count(problems, "cookie problem")+" on "+s.Name+"."
	case s.Cure != nil && s.Cure.Failed():
		a.Tone, a.Headline = Problem, "The request still fails."
	case s.Failed != nil:
		a.Tone, a.Headline, a.Detail = Note, s.Failed.Clause()+".", "No request carries two cookies of one name."
	case s.Cure != nil && s.Cure.Before != nil && !s.Cure.Proven():
		a.Tone = Note
	case s.Restricted:
		a.Tone, a.Detail = Note, "That covers only the "+cookies+" that the extension may see."
	case len(s.Cookies) == 0:
		a.Detail = "The browser holds no cookies for this site."
	default:
		a.Detail = "No request carries two cookies of one name. Checked " + cookies + " on every subdomain, path and partition."
	}
	return a
}

const noProblems = "No problems found."

// Answer sums up the file.
func (f *File) Answer() Answer {
	conflicts, problems := harmful(f.Summary.Findings), diagnose.Problems(f.Summary.Findings)
	a := Answer{Tone: Problem, Headline: words.Count(problems, "cookie problem") + " in this file.", Detail: f.checked(), Tally: f.tally(problems)}
	switch {
	case problems == 0:
		a.Tone, a.Headline = OK, "No problems in this file."
	case len(conflicts) > 0:
		if a.Headline = headline(conflicts); problems > len(conflicts) {
			a.Headline += " The file has " + words.Count(problems-len(conflicts), "other problem") + " too."
		}
	}
	if purge := f.Purge(); len(purge) > 0 {
		a.Detail += " In the browser that it came from, a purge would delete " + purge.targets() + "."
	}
	return a
}

func (f *File) checked() string {
	switch {
	case f.HeadersOnly:
		return "Checked these headers alone, without the browser's cookies."
	case f.Format == cookiefile.HAR:
		return "Replayed on the recording's own clock, which ends " + date(f.Summary.Now) + "."
	default:
		return "Checked " + words.Count(len(f.Summary.Cookies), "cookie") + "."
	}
}

func (f *File) tally(problems int) string {
	tally := "No problem"
	if problems > 0 {
		tally = words.Count(problems, "problem")
	}
	if notes := len(f.Summary.Findings) - problems; notes > 0 {
		tally += " and " + words.Count(notes, "note")
	}
	if f.OnlySite != "" {
		tally += " on " + f.OnlySite
	}
	tally += " in the " + string(f.Format)
	if problems == 0 {
		return tally + "."
	}
	kinds := words.Distinct(f.Summary.Findings[:problems], func(f diagnose.Finding) string { return string(f.Kind) })
	return tally + ": " + strings.Join(kinds, ", ") + "."
}

func headline(conflicts []diagnose.Conflict) string {
	names := words.Distinct(conflicts, func(c diagnose.Conflict) string { return describe.Name(c.Name) })
	hosts := words.Distinct(conflicts, func(c diagnose.Conflict) string { return c.Host })
	times := words.Times(len(conflicts[0].Members))
	if slices.ContainsFunc(conflicts, func(c diagnose.Conflict) bool { return len(c.Members) != len(conflicts[0].Members) }) {
		times = "more than once"
	}
	where := hosts[0]
	if len(hosts) > 1 {
		where = words.Count(len(hosts), "host")
	}
	return fmt.Sprintf("%s %s %s %s.", words.Count(len(names), "cookie"), words.Plural(len(names), "reaches", "reach"), where, times)
}

func date(at time.Time) string { return at.UTC().Format("2006-01-02 15:04 UTC") }

func harmful(findings []diagnose.Finding) []diagnose.Conflict {
	return slices.DeleteFunc(diagnose.ConflictsOf(findings), func(c diagnose.Conflict) bool { return c.Harmless != "" })
}
