package model

import (
	"encoding/json"
	"fmt"
	"maps"
	"strings"

	"cookieclash/internal/webext"
)

// watchLists holds the user's choices by site, in their stored form. False
// means turned off, which opening the panel does not undo.
type watchLists struct {
	Watched map[string]bool `json:"watched"`
	Traced  map[string]bool `json:"traced"`
}

// merged is a copy of the lists, in which the later one decides. Its maps are never nil.
func merged(lists ...watchLists) watchLists {
	all := watchLists{Watched: map[string]bool{}, Traced: map[string]bool{}}
	for _, list := range lists {
		maps.Copy(all.Watched, list.Watched)
		maps.Copy(all.Traced, list.Traced)
	}
	return all
}

// watchChoices are the choices that hold in the tab's cookie store. Callers must not change them.
func (m *Model) watchChoices() watchLists {
	if m.isPrivate() {
		return merged(m.settings.watch, m.settings.privateWatch)
	}
	return m.settings.watch
}

func (m *Model) isPrivate() bool {
	id := webext.StoreNamed(m.store).ID
	return id == "1" || strings.HasPrefix(id, "firefox-private")
}

func (m *Model) loadPrivateChoices() error {
	stored, err := m.browser.ReadPrivateChoices()
	if err != nil {
		return fmt.Errorf("could not read the private window's settings: %w", err)
	}
	// Nothing stored is no choices. They end with the browser, so no other release has written them.
	_ = json.Unmarshal([]byte(stored), &m.settings.privateWatch)
	return nil
}

// changeWatchLists changes the window's own lists. A private window keeps its
// own in memory, and inherits those on disk.
func (m *Model) changeWatchLists(change func(own, inherited watchLists)) error {
	if !m.isPrivate() {
		return m.saveChange(func(s *settings) { change(s.watch, watchLists{}) })
	}
	if err := m.loadUsableSettings(); err != nil {
		return err
	}
	own := merged(m.settings.privateWatch)
	change(own, m.settings.watch)
	if err := m.browser.WritePrivateChoices(plainJSON(own)); err != nil {
		return err
	}
	return m.loadSettings()
}
