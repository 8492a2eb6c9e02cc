package model

import "maps"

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
		return merged(m.settings.watch, m.settings.private.watchLists)
	}
	return m.settings.watch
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
	own := m.settings.private
	own.watchLists = merged(own.watchLists)
	change(own.watchLists, m.settings.watch)
	return m.storePrivateChoices(own)
}
