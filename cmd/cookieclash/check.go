package main

import (
	"io"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/report"
	"cookieclash/internal/report/terminal"
	"cookieclash/internal/stack"
	"cookieclash/rfc6265"
)

func check(c *command, out io.Writer) (code int, err error) {
	file, summary, err := c.diagnose()
	if err != nil {
		return exitBadInput, err
	}
	account := &report.File{Format: file.Format, Summary: summary, StackOf: func(string) *stack.Stack { return c.server }}
	if pasted := file.Format == cookiefile.CookieHeader || file.Format == cookiefile.SetCookie; c.url.Host != "" && !pasted {
		narrow(account, rfc6265.Site(c.url.Host))
	}
	write := terminal.Text
	if c.json {
		write = terminal.JSON
	}
	err = write(out, account, terminal.Options{ShowValues: c.showValues})
	if diagnose.Problems(account.Summary.Findings) > 0 {
		return exitProblem, err
	}
	return exitClean, err
}

func narrow(account *report.File, site string) {
	part := account.Summary.OnSite(site)
	account.Summary, account.OnlySite = part, site
	// A jar lists the --url among its hosts, so there only cookies count.
	if len(part.Cookies)+len(part.Findings) == 0 && (account.Format != cookiefile.HAR || len(part.Hosts) == 0) {
		warn("The file has nothing for " + site + ". Leave out --url to check every site in it.")
	}
}
