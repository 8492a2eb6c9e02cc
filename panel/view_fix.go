package panel

import (
	g "maragu.dev/gomponents"

	"cookieclash/internal/diagnose"
)

// fixView is the content of "Fix it on the server".
func (p *Panel) fixView(_ *siteState, f *diagnose.Finding) g.Node { return text(f.Next) }
