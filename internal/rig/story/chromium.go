package story

import (
	"context"
	"fmt"

	"cookieclash/internal/rig/chromium"
)

type chromiumBrowser struct {
	*chromium.Page
	browser   *chromium.Browser
	extension *chromium.Page
	devTools  *chromium.DevTools
	panel     *chromium.Panel
	blocking  bool
}

// LaunchChromium starts Chromium with the extension that is built in a checkout.
func LaunchChromium(ctx context.Context, root string, ports Ports) (Browser, error) {
	browser, err := chromium.Launch(ctx, chromium.Options{Extension: root, Flags: map[string]any{
		"host-resolver-rules": fmt.Sprintf("MAP *:443 127.0.0.1:%d, MAP *:80 127.0.0.1:%d, MAP * 127.0.0.1", ports.HTTPS, ports.HTTP),
		// The first three are chromedp's own, which this switch replaces.
		"disable-features": "site-per-process,Translate,BlinkGenPropertyTrees,HttpsUpgrades",
	}})
	if err != nil {
		return nil, err
	}
	b := &chromiumBrowser{browser: browser, extension: browser.Tab}
	// Some builds block third-party cookies from the start.
	if err = b.blockThirdParty(false); err != nil {
		b.Close()
		return nil, err
	}
	return b, nil
}

// blockThirdParty borrows the extension's tab for the settings page.
func (b *chromiumBrowser) blockThirdParty(block bool) error {
	if err := b.extension.Navigate("chrome://settings/cookies"); err != nil {
		return err
	}
	if err := b.extension.Eval(fmt.Sprintf(`chrome.settingsPrivate.setPref("profile.cookie_controls_mode", Number(%t))`, block), nil); err != nil {
		return err
	}
	b.blocking = block
	return b.extension.Navigate("chrome-extension://" + b.browser.ExtensionID + inertPage)
}

func (b *chromiumBrowser) Reset(profile Profile) (err error) {
	if err := b.closeTab(); err != nil {
		return err
	}
	if profile.BlockThirdParty != b.blocking {
		if err := b.blockThirdParty(profile.BlockThirdParty); err != nil {
			return err
		}
	}
	if err := b.browser.Call("Storage.clearCookies", chromium.Params{}, nil); err != nil {
		return err
	}
	if err := resetExtension(b.extension, b.extension.StopWorkers, profile); err != nil {
		return err
	}
	b.Page, err = b.browser.NewTab()
	return err
}

func (b *chromiumBrowser) closeTab() error {
	tab, devTools, panel := b.Page, b.devTools, b.panel
	b.Page, b.devTools, b.panel = nil, nil, nil
	if panel != nil {
		panel.Detach()
	}
	if devTools != nil {
		if err := devTools.Close(); err != nil {
			return err
		}
	}
	if tab == nil {
		return nil
	}
	id := tab.ID()
	tab.Detach()
	return b.browser.WaitUntilGone("the tab", id)
}

func (b *chromiumBrowser) OpenDevTools() (err error) {
	// The console loads sooner than the elements panel.
	if b.devTools, err = b.browser.OpenDevToolsAt(b.Page, "console"); err != nil {
		return err
	}
	return b.devTools.Eval(preserveLog, nil)
}

func (b *chromiumBrowser) ShowPanel() (Panel, error) {
	panel, err := b.devTools.ShowPanel()
	if err != nil {
		return Panel{}, err
	}
	b.panel = panel
	return ready(panel)
}

func (b *chromiumBrowser) Cookies() ([]Cookie, error) { return ChromiumCookies(b.browser) }

// ChromiumCookies lists a browser's whole jar.
func ChromiumCookies(browser *chromium.Browser) ([]Cookie, error) {
	var reply struct {
		Cookies []struct {
			Name         string         `json:"name"`
			Value        string         `json:"value"`
			Domain       string         `json:"domain"`
			Path         string         `json:"path"`
			PartitionKey map[string]any `json:"partitionKey"`
		} `json:"cookies"`
	}
	err := browser.Call("Storage.getCookies", chromium.Params{}, &reply)
	cookies := make([]Cookie, len(reply.Cookies))
	for i, c := range reply.Cookies {
		cookies[i] = Cookie{Name: c.Name, Value: c.Value, Domain: c.Domain, Path: c.Path}
		if c.PartitionKey != nil {
			cookies[i].Partition = quote(c.PartitionKey)
		}
	}
	return cookies, err
}

func (b *chromiumBrowser) Screenshot() ([]byte, error) { return b.panel.Screenshot() }

func (b *chromiumBrowser) Close() { b.browser.Close() }
