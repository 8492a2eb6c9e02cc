package differential

import (
	"context"
	"errors"
	"slices"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/firefox"
	"cookieclash/rfc6265"
)

// Browser is a running browser of either kind.
type Browser struct {
	Version      string
	Close        func()
	navigate     func(address string) error
	clearCookies func() error
}

// Launch starts the browser that a rule set describes.
func Launch(ctx context.Context, rules rfc6265.Rules) (*Browser, error) {
	if rules == rfc6265.Firefox {
		return launchFirefox(ctx)
	}
	return launchChromium(ctx)
}

func launchChromium(ctx context.Context) (*Browser, error) {
	// Starting a process for each site would take most of a run's time.
	b, err := chromium.Launch(ctx, chromium.Options{Flags: map[string]any{
		"disable-site-isolation-trials": true, "disable-back-forward-cache": true, "renderer-process-limit": "1",
		"host-resolver-rules": hostRules(),
	}})
	if err != nil {
		return nil, err
	}
	var version struct {
		Product string `json:"product"`
	}
	if err := errors.Join(b.Call("Browser.getVersion", chromium.Params{}, &version), allowThirdPartyCookies(b.Tab)); err != nil {
		b.Close()
		return nil, err
	}
	return &Browser{
		Version:      version.Product,
		Close:        b.Close,
		navigate:     func(address string) error { return b.Tab.Call("Page.navigate", chromium.Params{"url": address}, nil) },
		clearCookies: func() error { return b.Call("Storage.clearCookies", chromium.Params{}, nil) },
	}, nil
}

// hostRules leads the generator's hosts to loopback, and lets no other name resolve.
func hostRules() (rules string) {
	for _, host := range append(slices.Concat(families...), strangers...) {
		rules += "MAP " + host + " 127.0.0.1, "
	}
	return rules + "MAP * ~NOTFOUND"
}

// allowThirdPartyCookies chooses Chrome's default, which some builds of Chromium change.
func allowThirdPartyCookies(tab *chromium.Page) error {
	if err := tab.Navigate("chrome://settings/cookies"); err != nil {
		return err
	}
	return tab.Eval(`chrome.settingsPrivate.setPref("profile.cookie_controls_mode", 0)`, nil)
}

func launchFirefox(ctx context.Context) (*Browser, error) {
	// As in Chromium, sites keep their processes. Partitioning does not depend on that.
	b, err := firefox.Launch(ctx, firefox.Options{Prefs: map[string]any{
		"fission.webContentIsolationStrategy": 0, "dom.ipc.processCount": 1, "dom.ipc.processPrelaunch.enabled": false,
		"browser.sessionhistory.max_total_viewers": 0, "places.history.enabled": false,
	}})
	if err != nil {
		return nil, err
	}
	var version string
	if err := b.EvalChrome("Services.appinfo.version", &version); err != nil {
		b.Close()
		return nil, err
	}
	return &Browser{
		Version:      "Firefox/" + version,
		Close:        b.Close,
		navigate:     b.Navigate,
		clearCookies: func() error { return b.EvalChrome("Services.cookies.removeAll()", nil) },
	}, nil
}
