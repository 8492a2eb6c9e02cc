package story

import "cookieclash/internal/rig/chromium"

// Chromium is what the Browser of LaunchChromium also offers.
type Chromium interface {
	Browser
	Debuggable
	Exporter
	// Tab takes protocol commands. It changes with each Reset.
	Tab() *chromium.Page
	// Extension is a page that has the extension's APIs.
	Extension() Page
	// CloseDevTools leaves the tab open.
	CloseDevTools() error
}

func (b *chromiumBrowser) Tab() *chromium.Page { return b.Page }

func (b *chromiumBrowser) Extension() Page { return b.extension }

func (b *chromiumBrowser) CloseDevTools() error {
	tab := b.Page
	defer func() { b.Page = tab }()
	b.Page = nil
	return b.closeTab()
}
