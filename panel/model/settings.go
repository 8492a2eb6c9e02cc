package model

import (
	"errors"
	"fmt"

	"cookieclash/internal/ignore"
	"cookieclash/rfc6265"
)

const (
	settingsKey = "settings"
	backupKey   = "settings-backup"
)

// settings are the user's choices. They are kept on disk, so they hold no cookie's value.
type settings struct {
	// servers maps a site to a stack's ID, which may be one that only another release knows.
	servers    map[string]string
	hideValues bool
	// protected holds the cookies that are never stale, by cookie store.
	protected map[string]map[rfc6265.Key]bool
	// ignored holds terms by site. Their kinds may be ones that only another release knows.
	ignored map[string][]ignore.Term
	watch   watchLists
	// In a private window, servers, protected and ignored include its own choices. stored is the text on disk, without them.
	private privateChoices
	stored  string
	// unusable is why the stored settings could not be read. The rest are then the defaults.
	unusable error
}

// loadSettings reads the stored settings again.
func (m *Model) loadSettings() error {
	stored, err := m.browser.ReadSettings()
	if err != nil {
		return fmt.Errorf("could not read the settings: %w", err)
	}
	m.settings = parseSettings(stored)
	m.settings.stored = stored
	if m.isPrivate() {
		return m.loadPrivateChoices()
	}
	return nil
}

// loadUsableSettings comes before a change: another window may have changed something else since the last read.
func (m *Model) loadUsableSettings() error {
	if err := m.loadSettings(); err != nil {
		return err
	}
	return m.settings.unusable
}

// reportUnsaved has the notice say why a change failed, if it did.
func (m *Model) reportUnsaved(err error) {
	if err != nil {
		m.Fail(fmt.Errorf("the setting was not saved: %w", err))
	}
}

func (m *Model) saveChange(change func(*settings)) error {
	defer m.rejudge()
	if err := m.loadUsableSettings(); err != nil {
		return err
	}
	// The change is made to a copy, so that a failed write leaves no trace on screen.
	changed := parseSettings(m.settings.stored)
	change(&changed)
	return m.storeSettings(&changed)
}

func (m *Model) storeSettings(wanted *settings) error {
	document := wanted.document()
	if err := m.browser.WriteSettings(settingsKey, document); err != nil {
		return err
	}
	if err := m.loadSettings(); err != nil {
		return err
	}
	if held := parseSettings(m.settings.stored); held.unusable != nil || held.document() != document {
		return errors.New("the browser holds something other than what was written")
	}
	return nil
}

// SettingsProblem is why the stored settings cannot be used, or nil.
func (m *Model) SettingsProblem() error { return m.settings.unusable }

// ResetSettings replaces unusable settings with the defaults, once it has a copy of them.
func (m *Model) ResetSettings() {
	if err := m.backUpAndReset(); err != nil {
		m.Fail(fmt.Errorf("the settings were not reset: %w", err))
	}
	m.rejudge()
}

func (m *Model) backUpAndReset() error {
	stored, err := m.browser.ReadSettings()
	if err != nil {
		return err
	}
	if parseSettings(stored).unusable == nil {
		m.Succeed("The settings can be read again, so they were left alone.")
		return m.loadSettings()
	}
	if err := m.browser.WriteSettings(backupKey, asJSON(stored)); err != nil {
		return fmt.Errorf("no copy could be saved: %w", err)
	}
	if err := m.storeSettings(&settings{}); err != nil {
		return err
	}
	m.Succeed("Reset the settings. The old ones are in the extension's storage, under " + backupKey + ".")
	return nil
}

// HidesValues errs on the side of hiding when the settings cannot be read.
func (m *Model) HidesValues() bool { return m.settings.hideValues || m.settings.unusable != nil }

// SetHideValues stores whether values are masked.
func (m *Model) SetHideValues(hide bool) {
	m.reportUnsaved(m.saveChange(func(s *settings) { s.hideValues = hide }))
}
