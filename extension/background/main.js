// The background worker. It keeps no state, so the browser may stop it at any time.
import { isFirefox } from "../shared/privileged.js";
import { serveRelay } from "../shared/relay.js";

/** The names of Chromium's and Firefox's private cookie stores, which begin the keys of their undo steps. */
const PRIVATE_STORE = /^(1\/|firefox-private)/;

// A Chromium panel calls the APIs itself.
if (isFirefox) serveRelay();

// Undo steps hold cookie values, so those of a private session must end with it.
chrome.windows.onRemoved.addListener(async (closedId) => {
  const windows = await chrome.windows.getAll();
  if (windows.some(({ id, incognito }) => incognito && id !== closedId)) return;
  const keys = Object.keys(await chrome.storage.session.get(null));
  await chrome.storage.session.remove(keys.filter((key) => PRIVATE_STORE.test(key)));
});

chrome.action.onClicked.addListener(({ id, index, incognito, windowId }) => {
  // Chromium shows no extension page in a private window.
  const beside = incognito && !isFirefox ? {} : { windowId, index: index + 1, openerTabId: id };
  chrome.tabs.create({ url: `/panel/panel.html?tab=${id}`, ...beside });
});
