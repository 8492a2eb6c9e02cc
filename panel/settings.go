package panel

import (
	"errors"
	"fmt"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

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
	// unusable is why the stored settings could not be read. The rest are then the defaults.
	unusable error
}

// loadSettings reads the stored settings again.
func (p *Panel) loadSettings() error {
	stored, err := p.browser.ReadSettings()
	if err != nil {
		return fmt.Errorf("could not read the settings: %w", err)
	}
	p.settings = parseSettings(stored)
	return nil
}

// changeSettings stores a change. If that fails, the notice says why.
func (p *Panel) changeSettings(change func(*settings)) {
	// Another DevTools window may have changed something else since the last read.
	err := p.loadSettings()
	if err == nil {
		err = p.settings.unusable
	}
	if err == nil {
		// The change is made to a copy, so that a failed write leaves no trace on screen.
		changed := parseSettings(p.settings.document())
		change(&changed)
		err = p.storeSettings(&changed)
	}
	if err != nil {
		p.notice = failureNotice(fmt.Errorf("the setting was not saved: %w", err))
	}
	p.rejudge()
}

func (p *Panel) storeSettings(wanted *settings) error {
	document := wanted.document()
	if err := p.browser.WriteSettings(settingsKey, document); err != nil {
		return err
	}
	if err := p.loadSettings(); err != nil {
		return err
	}
	if p.settings.unusable != nil || p.settings.document() != document {
		return errors.New("the browser holds something other than what was written")
	}
	return nil
}

// resetSettings replaces unusable settings with the defaults, once it has a copy of them.
func (p *Panel) resetSettings() error {
	stored, err := p.browser.ReadSettings()
	if err != nil {
		return err
	}
	if p.settings = parseSettings(stored); p.settings.unusable == nil {
		p.notice = notice{successes: []string{"The settings can be read again, so they were left alone."}}
		return nil
	}
	if err := p.browser.WriteSettings(backupKey, asJSON(stored)); err != nil {
		return fmt.Errorf("no copy could be saved: %w", err)
	}
	if err := p.storeSettings(&settings{}); err != nil {
		return err
	}
	p.notice = notice{successes: []string{"Reset the settings. The old ones are in the extension's storage, under " + backupKey + "."}}
	return nil
}

// settingsWarning says when the stored settings cannot be used.
func (p *Panel) settingsWarning() g.Node {
	if p.settings.unusable == nil {
		return nil
	}
	reset := func() {
		if err := p.resetSettings(); err != nil {
			p.notice = failureNotice(fmt.Errorf("the settings were not reset: %w", err))
		}
		p.rejudge()
	}
	return banner("warning", h.ID("settings-warning"), text(sentence(p.settings.unusable.Error())+" Until they are reset, values stay hidden and nothing is purged. "),
		p.button("reset-settings", nil, reset, h.Class("link"), g.Text("Back up and reset")))
}
