package main

import (
	"io"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/diagnose"
	"cookieclash/rfc6265"
)

func check(c *command, out io.Writer) (code int, err error) {
	file, summary, err := c.diagnose()
	if err != nil {
		return exitBadInput, err
	}
	r := report{Summary: summary, command: c, format: file.Format, out: out}
	if pasted := file.Format == cookiefile.CookieHeader || file.Format == cookiefile.SetCookie; c.url.Host != "" && !pasted {
		r.narrow(rfc6265.Site(c.url.Host))
	}
	if c.json {
		err = r.writeJSON()
	} else {
		r.writeText()
	}
	if diagnose.Problems(r.Findings) > 0 {
		return exitProblem, err
	}
	return exitClean, err
}

// report is a diagnosis on its way to the output.
type report struct {
	diagnose.Summary
	*command
	format cookiefile.Format
	// site is set when the report covers only that one.
	site string
	out  io.Writer
}

func (r *report) narrow(site string) {
	whole := r.Summary
	r.Summary, r.site = whole.OnSite(site), site
	// A jar lists the --url among its hosts, so there only cookies count.
	if len(r.Cookies)+len(r.Findings) == 0 && (r.format != cookiefile.HAR || len(r.Hosts) == 0) {
		warn("The file has nothing for " + site + ". Leave out --url to check every site in it.")
	}
}
