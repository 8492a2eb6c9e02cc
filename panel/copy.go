package panel

import (
	"fmt"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/words"
)

// copy puts text on the clipboard. what names it in the notice, as in "the report".
func (p *Panel) copy(what, content string) {
	if err := p.browser.Copy(content); err != nil {
		p.notice = failureNotice(fmt.Errorf("could not copy %s: %w", what, err))
	} else {
		p.notice = notice{successes: []string{"Copied " + what + "."}}
	}
}

// copyable shows lines of code with a button that copies them.
func (p *Panel) copyable(subject any, what, content string) g.Node {
	return h.Div(h.Class("copyable"),
		h.Pre(g.Text(words.VisibleLines(content))),
		p.button("copy", subject, func() { p.copy(what, content) }, h.Class("link"), label("Copy "+what), g.Text("Copy")),
	)
}
