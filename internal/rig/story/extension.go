package story

import "cookieclash/internal/rig/wait"

// inertPage is a file of the extension that runs nothing. A tab on it has the extension's APIs and,
// unlike the background itself, can send the background a message.
const inertPage = "/extension/shared/relay.js"

const dropJournal = `chrome.runtime.sendMessage({ method: "dropJournal", args: [] }).catch(() => {})`

// resetExtension makes the extension forget all but the profile. The background is stopped on the way,
// because it holds recent cookie changes in memory, and would count the last play's in the next.
func resetExtension(extension Page, stopBackground func() error, profile Profile) error {
	stored := map[string]any{}
	if len(profile.Watched)+len(profile.Traced) > 0 {
		stored["settings"] = settingsOf(profile)
	}
	err := extension.Eval(`(async () => {
		await chrome.scripting?.unregisterContentScripts();
		await chrome.storage.local.clear();
		await `+dropJournal+`;
		await chrome.storage.local.set(`+quote(stored)+`);
	})()`, nil)
	if err == nil {
		err = stopBackground()
	}
	if err == nil {
		// The answer shows that the background runs again, and has read its settings.
		err = extension.Eval(`chrome.storage.session.clear().then(() => `+dropJournal+`).then(() => {})`, nil)
	}
	if err != nil || len(profile.Traced) == 0 {
		return err
	}
	var canTrace bool
	if err := extension.Eval(`Boolean(chrome.scripting)`, &canTrace); err != nil || !canTrace {
		return err
	}
	return waitFor(extension, `(await chrome.scripting.getRegisteredContentScripts()).length`)
}

// Watch replaces the settings, from one of the extension's pages, with those that watch just these sites.
func Watch(extension Page, sites []string) error {
	return extension.Eval(`chrome.storage.local.set({ settings: `+quote(settingsOf(Profile{Watched: sites}))+` })`, nil)
}

func settingsOf(profile Profile) map[string]any {
	return map[string]any{
		"version": 2, "servers": map[string]any{}, "hideValues": false, "protected": []any{},
		"watched": setOf(profile.Watched), "traced": setOf(profile.Traced),
	}
}

func setOf(sites []string) map[string]bool {
	set := map[string]bool{}
	for _, site := range sites {
		set[site] = true
	}
	return set
}

func holds(page Page, expression string) (truthy bool, err error) {
	err = page.Eval("(async () => Boolean(await ("+expression+")))()", &truthy)
	return truthy, err
}

func waitFor(page Page, expression string) error {
	return wait.Until(expression, func() (bool, error) { return holds(page, expression) })
}
