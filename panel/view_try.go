package panel

import g "maragu.dev/gomponents"

// trial is the state of the Try view.
type trial struct{}

func (p *Panel) tryView() g.Node { return nil }
