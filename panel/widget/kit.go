// Package widget holds the pieces of interface that show the model and that several views share.
package widget

import (
	"cookieclash/panel/model"
	"cookieclash/panel/ui"
)

// Kit is what every view draws with: the controls, and the widgets that show the model.
type Kit struct {
	*ui.Controls
	model *model.Model
	shell Shell
}

// Shell is what a widget asks of the window around it.
type Shell struct {
	// ShowRequest brings a row of the traffic log into view.
	ShowRequest func(*model.Request)
	// ServerChosen is told when the user has picked a site's server.
	ServerChosen func(site string)
}

// New returns a kit with nothing drawn.
func New(m *model.Model, shell Shell) *Kit {
	return &Kit{Controls: ui.NewControls(), model: m, shell: shell}
}
