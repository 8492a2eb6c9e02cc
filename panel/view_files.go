package panel

import (
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/words"
)

// mostFileRows bounds a list that is only for reading.
const mostFileRows = 200

func (p *Panel) filesView() g.Node {
	modes := h.Nav(h.Class("modes"), label("What to do with files"),
		p.modeButton("file-open", openMode, "Open a file"), p.modeButton("file-import", importMode, "Import"), p.modeButton("file-export", exportMode, "Export"))
	if p.files.mode == exportMode {
		return g.Group{modes, p.exportView()}
	}
	view, f := g.Group{modes, p.sourceForm()}, p.files.opened
	switch {
	case f == nil:
		return view
	case p.files.mode == importMode:
		return append(view, h.Section(h.ID("import"), p.importView(f)))
	default:
		return append(view, h.Section(h.ID("file-diagnosis"), p.fileView(f)))
	}
}

func (p *Panel) modeButton(action string, mode fileMode, name string) g.Node {
	return p.button(action, nil, func() {
		if p.files.mode = mode; mode == importMode {
			p.previewImport()
		}
	}, h.Class("quiet"), h.Aria("current", strconv.FormatBool(p.files.mode == mode)), g.Text(name))
}

// sourceForm takes a file or a paste, and shrinks to a line once one is read.
func (p *Panel) sourceForm() g.Node {
	f := p.files.opened
	purpose := "Diagnoses a teammate's export or a customer's HAR. The browser's cookies are not touched."
	if p.files.mode == importMode {
		purpose = "Stores a file's cookies in this browser, after showing what would change."
	}
	return h.Section(h.ID("file-source"), h.Class("form"),
		g.If(f == nil, h.P(text(purpose))),
		h.Div(h.ID("file-choice"), h.Class("row"),
			h.Label(h.Class("picker"), g.Text("Choose a file…"),
				h.Input(h.Type("file"), h.Class("unseen"), p.onInput("file-pick", nil, func(string) { p.openPicked() }))),
			g.If(f == nil, dim("HAR, cookies.txt, or JSON from Cookie-Editor, EditThisCookie, Playwright or Puppeteer")),
			g.Iff(f != nil, func() g.Node { return p.openedLine(f) }),
		),
		h.Div(h.ID("file-status"), h.Role("status"), g.If(p.files.reading != "", h.P(icon("note"), text(p.files.reading)))),
		g.Iff(p.files.problem != nil, func() g.Node { return h.Div(h.ID("file-problem"), inputProblem(p.files.problem)) }),
		g.Iff(f == nil || p.files.pasting, p.pasteForm),
	)
}

func (p *Panel) openedLine(f *openedFile) g.Node {
	return g.Group{
		p.button("file-paste-box", nil, func() { p.files.pasting = !p.files.pasting }, h.Aria("expanded", strconv.FormatBool(p.files.pasting)), g.Text("Paste…")),
		p.button("file-close", nil, func() { p.files = fileState{mode: p.files.mode, export: p.files.export} }, g.Text("Close")),
		h.Span(h.ID("file-name"), h.TabIndex("-1"), p.focusOnce("file"), text(words.Shorten(f.Name, 60)+" "), dim(string(f.Format)+" · "+fileSize(f.Size))),
	}
}

func (p *Panel) pasteForm() g.Node {
	return g.Group{
		h.Textarea(p.onInput("file-paste", nil, p.setPaste), label("Pasted file or headers"), h.Rows("4"), g.Attr("spellcheck", "false"),
			g.If(p.hidesValues(), h.Class("masked")), h.Placeholder("Or paste a file's text, a Cookie header or Set-Cookie lines"),
			// HTML drops a line break that opens a textarea.
			g.Text("\n"+p.files.paste)),
		p.addressField("file-address", "Headers belong to", &p.files.address),
		h.Div(h.ID("file-submit"), p.button("file-read", nil, p.openPasted, g.If(strings.TrimSpace(p.files.paste) == "", h.Disabled()), g.Text("Read the pasted text"))),
	}
}

// addressField is urlField for a view that also works on a page without cookies.
func (p *Panel) addressField(action, name string, field *trialField) g.Node {
	if p.site == "" && !field.typed {
		return h.Label(h.Class("field"), g.Text(name), h.Input(h.Type("text"), g.Attr("spellcheck", "false"), p.onInput(action, nil, field.set)))
	}
	return p.urlField(action, name, field)
}

func warningLines(warnings []string) g.Node {
	return g.Group{
		g.Map(warnings[:min(len(warnings), mostFileRows)], func(warning string) g.Node { return h.P(icon("warning"), text(warning)) }),
		andMore(len(warnings) - mostFileRows),
	}
}

func andMore(count int) g.Node {
	return g.Iff(count > 0, func() g.Node { return h.P(dim("And " + words.Number(count) + " more.")) })
}
