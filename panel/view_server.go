package panel

import (
	g "maragu.dev/gomponents"

	"cookieclash/internal/diagnose"
	"cookieclash/internal/stack"
)

// stackOf is the server that the user chose for a site, or nil.
func (p *Panel) stackOf(*siteState) *stack.Stack { return nil }

func (p *Panel) serverPicker(*siteState) g.Node { return nil }

// readers says, for each member, which server reads it.
func (p *Panel) readers(_ *siteState, c *diagnose.Conflict) []string {
	first, last := c.Ends()
	readers := make([]string, len(c.Members))
	for i := range readers {
		switch {
		case first[i] && last[i]:
			readers[i] = "every server reads part of this"
		case first[i]:
			readers[i] = "read by Go, Express, PHP…"
		case last[i]:
			readers[i] = "read by Django, FastAPI…"
		}
	}
	return readers
}
