package widget

import (
	"fmt"
	"strings"

	"cookieclash/internal/record"
	"cookieclash/internal/session"
)

// Linker is a Browser that may be able to lead to other panels of DevTools.
type Linker interface {
	Panels() Panels
	// ShowNetwork opens the Network panel with a filter.
	ShowNetwork(filter string) error
	// ShowSource opens a file in Sources, at a line counted from 0.
	ShowSource(file string, line int) error
}

// Panels says which panels can be reached.
type Panels struct{ Network, Sources bool }

// NetworkAction gives the action that shows a request in the Network panel, or nil if there is none.
func (k *Kit) NetworkAction(row *session.Request) func() {
	linker, links := k.browser.(Linker)
	if !links || row.Script || !k.app.Traffic.InThisTab(row) || !linker.Panels().Network {
		return nil
	}
	return func() {
		if err := linker.ShowNetwork("url:" + row.Live.Address); err != nil {
			k.app.Notice.Fail(fmt.Errorf("could not open the Network panel: %w", err))
		}
	}
}

// sourceAction gives the action that shows a line in Sources, or nil if there is none.
func (k *Kit) sourceAction(caller record.Caller) func() {
	linker, links := k.browser.(Linker)
	// A page can name any file as its own.
	isOnTheWeb := strings.HasPrefix(caller.File, "https://") || strings.HasPrefix(caller.File, "http://")
	if !links || !isOnTheWeb || !linker.Panels().Sources {
		return nil
	}
	return func() {
		if err := linker.ShowSource(caller.File, max(0, caller.Line-1)); err != nil {
			k.app.Notice.Fail(fmt.Errorf("could not open Sources: %w", err))
		}
	}
}
