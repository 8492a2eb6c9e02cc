// The background worker. It keeps no state, so the browser may stop it at any time.

// Undo steps hold cookie values, so those of a private session must end with it.
chrome.windows.onRemoved.addListener(async (closedId) => {
  const windows = await chrome.windows.getAll();
  if (windows.some(({ id, incognito }) => incognito && id !== closedId)) return;
  const keys = Object.keys(await chrome.storage.session.get(null));
  await chrome.storage.session.remove(keys.filter((key) => key.startsWith("1/")));
});

chrome.action.onClicked.addListener(({ id, index, incognito, windowId }) => {
  // Chromium shows no extension page in a private window.
  const beside = incognito ? {} : { windowId, index: index + 1, openerTabId: id };
  chrome.tabs.create({ url: `/panel/panel.html?tab=${id}`, ...beside });
});
