package panel

import g "maragu.dev/gomponents"

type settings struct{}

// loadSettings reads the stored settings again.
func (p *Panel) loadSettings() error { return nil }

// settingsWarning says when the stored settings cannot be used.
func (p *Panel) settingsWarning() g.Node { return nil }
