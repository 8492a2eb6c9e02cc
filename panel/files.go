package panel

import g "maragu.dev/gomponents"

// Files lets the user hand over files and take them away.
type Files interface{}

// fileState is the state of the Files view.
type fileState struct{}

func (p *Panel) filesView() g.Node { return nil }

// reportButton copies the Conflicts view as Markdown.
func (p *Panel) reportButton() g.Node { return nil }
