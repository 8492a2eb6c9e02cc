/** Keeps the page in DevTools' light or dark theme. */
export function followTheme() {
  const apply = (/** @type {string} */ theme) => void (document.documentElement.dataset.theme = theme);
  /** @type {typeof chrome.devtools.panels & { onThemeChanged?: chrome.events.Event<typeof apply> }} */
  const panels = chrome.devtools.panels;
  apply(panels.themeName);
  if (panels.onThemeChanged) panels.onThemeChanged.addListener(apply);
  else panels.setThemeChangeHandler(apply);
}
