// The background worker. It keeps no state, so the browser may stop it at any time.

// Undo steps hold cookie values, so those of a private session must end with it.
chrome.windows.onRemoved.addListener(async (closedId) => {
  const windows = await chrome.windows.getAll();
  if (windows.some(({ id, incognito }) => incognito && id !== closedId)) return;
  const keys = Object.keys(await chrome.storage.session.get(null));
  await chrome.storage.session.remove(keys.filter((key) => key.startsWith("1/")));
});
