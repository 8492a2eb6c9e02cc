package panel

import (
	"cmp"
	"fmt"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

var exportFormats = []cookiefile.Format{cookiefile.EditorJSON, cookiefile.Playwright, cookiefile.Netscape, cookiefile.CookieHeader, cookiefile.Curl}

// exportChoice is the state of the export form.
type exportChoice struct {
	format cookiefile.Format
	// everything overrides the ticks in the Cookies view.
	everything bool
	address    trialField
}

func (p *Panel) exportView() g.Node {
	if p.site == "" {
		return p.noCookiesView()
	}
	// The ticks belong to the site that the Cookies view shows.
	site := p.tableSite()
	choice, all, ticked := &p.files.export, site.cookies, p.chosenCookies()
	if len(all) == 0 {
		return g.Group{p.accessWarning(), blankView("Nothing to export.", "The browser holds no cookies for "+site.name+".", p.sitePicker(site))}
	}
	cookies, format := all, cmp.Or(choice.format, exportFormats[0])
	if len(ticked) > 0 && !choice.everything {
		cookies = ticked
	}
	return g.Group{p.accessWarning(), h.Section(h.ID("export"), h.Class("form"),
		h.Div(h.Class("row"), h.H2(text("Export "+words.Count(len(cookies), "cookie")+" of "+site.name)), p.sitePicker(site)),
		g.If(len(ticked) > 0, h.Label(h.ID("export-scope"), h.Class("field"),
			p.checkbox("export-ticked", nil, !choice.everything, func(only bool) { choice.everything = !only }),
			text("Only the "+words.Number(len(ticked))+" ticked in Cookies, of "+words.Number(len(all))))),
		h.Label(h.ID("export-as"), h.Class("field"), g.Text("Format"), h.Select(
			p.onInput("export-format", nil, func(value string) {
				if slices.Contains(exportFormats, cookiefile.Format(value)) {
					choice.format = cookiefile.Format(value)
				}
			}),
			g.Map(exportFormats, func(f cookiefile.Format) g.Node {
				return h.Option(h.Value(string(f)), g.If(f == format, h.Selected()), g.Text(string(f)))
			}))),
		g.Iff(isRequest(format), func() g.Node { return p.urlField("export-address", "Request to", &choice.address) }),
		p.exportOffer(format, cookies),
	)}
}

// isRequest is true for the formats that hold only what one address gets.
func isRequest(format cookiefile.Format) bool {
	return format == cookiefile.CookieHeader || format == cookiefile.Curl
}

// exportOffer says what the format loses, and offers the text that this was said of.
func (p *Panel) exportOffer(format cookiefile.Format, cookies []rfc6265.Cookie) g.Node {
	options := cookiefile.Options{Rules: p.rules, Now: p.now()}
	var err error
	if isRequest(format) {
		if options.URL, err = p.files.export.address.url(p.page); err != nil {
			return inputProblem(err)
		}
	}
	content, losses, err := cookiefile.Write(format, cookies, options)
	if err != nil {
		return inputProblem(err)
	}
	name := format.FileName(p.tableSite().name)
	return g.Group{
		h.Div(h.ID("export-losses"), g.Map(losses, func(loss string) g.Node { return h.P(icon("note"), text(loss)) })),
		h.P(icon("warning"), g.Text("An export holds credentials: whoever has it can sign in as you. For a bug report, use “Copy report”, which masks them.")),
		h.Div(h.ID("export-actions"), h.Class("row"),
			p.button("export-copy", nil, func() { p.copy("the export", content) }, h.Class("primary"), g.Text("Copy")),
			p.button("export-download", nil, func() { p.download(name, content) }, g.Text("Download")),
			dim(name+" · "+fileSize(int64(len(content)))),
		),
	}
}

func (p *Panel) download(name, content string) {
	if err := p.browser.Download(name, content); err != nil {
		p.notice = failureNotice(fmt.Errorf("could not download %s: %w", name, err))
	} else {
		p.notice = notice{successes: []string{"Handed " + name + " to the browser. Its downloads list shows whether it was saved."}}
	}
}
