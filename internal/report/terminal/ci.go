package terminal

import (
	"encoding/xml"
	"io"
	"strings"

	"cookieclash/internal/report"
)

// Markdown prints the panel's bug report, which never holds a value.
func Markdown(out io.Writer, account *report.Account, _ Options) error {
	_, err := io.WriteString(out, account.Markdown())
	return err
}

type (
	junitSuites struct {
		XMLName xml.Name   `xml:"testsuites"`
		Suite   junitSuite `xml:"testsuite"`
	}
	junitSuite struct {
		Name     string      `xml:"name,attr"`
		Tests    int         `xml:"tests,attr"`
		Failures int         `xml:"failures,attr"`
		Errors   int         `xml:"errors,attr"`
		Skipped  int         `xml:"skipped,attr"`
		Cases    []junitCase `xml:"testcase"`
		Headline string      `xml:"system-out"`
	}
	junitCase struct {
		Class   string        `xml:"classname,attr"`
		Name    string        `xml:"name,attr"`
		Failure *junitOutcome `xml:"failure"`
		Skipped *junitOutcome `xml:"skipped"`
		Output  string        `xml:"system-out,omitempty"`
	}
	junitOutcome struct {
		Type    string `xml:"type,attr,omitempty"`
		Message string `xml:"message,attr"`
		Text    string `xml:",chardata"`
	}
)

// JUnit prints a failing test for each problem, and a passing one for each note.
func JUnit(out io.Writer, account *report.Account, options Options) error {
	p := newPrinter(out, account, options)
	suite := junitSuite{Name: "cookieclash check " + p.safe(account.Source), Headline: p.safe(account.Headline)}
	for _, e := range account.Entries() {
		text := p.explain(e)
		test := junitCase{Class: p.safe(e.Host), Name: p.safe(title(account, e))}
		if e.IsNote {
			test.Output = text
		} else {
			test.Failure = &junitOutcome{Type: string(e.Kind), Message: p.safe(e.Cause), Text: text}
			suite.Failures++
		}
		suite.Cases = append(suite.Cases, test)
	}
	// Some CI servers fail a report that has no test.
	if len(suite.Cases) == 0 {
		suite.Cases = append(suite.Cases, junitCase{Class: "cookieclash", Name: "no problem"})
	}
	if account.Ignored > 0 {
		suite.Cases = append(suite.Cases, junitCase{Class: "cookieclash", Name: "ignored findings",
			Skipped: &junitOutcome{Message: account.Ignored.Sentence()}})
		suite.Skipped++
	}
	suite.Tests = len(suite.Cases)
	text, err := xml.MarshalIndent(junitSuites{Suite: suite}, "", "  ")
	if err != nil {
		return err
	}
	p.write(xml.Header + string(text))
	return p.err
}

var (
	githubMessage  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// GitHub prints the tally, and a workflow command that makes an annotation of each finding.
func GitHub(out io.Writer, account *report.Account, options Options) error {
	p := newPrinter(out, account, options)
	p.line("", account.Ignored.After(account.Tally))
	for _, e := range account.Entries() {
		level := "error"
		if e.IsNote {
			level = "notice"
		}
		// Only the two colons that start the command escape the printer.
		if p.err == nil {
			_, p.err = io.WriteString(out, "::")
		}
		p.write(level + " title=" + githubProperty.Replace(p.safe(title(account, e))) + "::" + githubMessage.Replace(p.explain(e)))
	}
	return p.err
}

// explain gives the lines that Text prints under a finding's title.
func (p *printer) explain(entry *report.Entry) string {
	var text strings.Builder
	inner := printer{Options: Options{ShowValues: p.ShowValues}, out: &text, masker: p.masker}
	inner.body(entry)
	return strings.TrimSpace(strings.ReplaceAll(text.String(), "\n  ", "\n"))
}
