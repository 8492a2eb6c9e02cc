// The background worker. The browser may stop it at any time, so all that it must remember is in storage.session.
// Every listener that should wake it is added here, at once.
import { isFirefox, privileged } from "../shared/privileged.js";
import { serveCalls, serveWatch } from "../shared/relay.js";
import { isPrivate, sessionKeys } from "../shared/stores.js";
import { recordAssets } from "./assets.js";
import { serveInspectors } from "./inspectors.js";
import { read, withdraw } from "./journal.js";
import { caughtUp, recordChanges } from "./recorder.js";
import { recordRequests } from "./requests.js";
import { recordWrites } from "./trace.js";
import { placeTracers } from "./tracers.js";
import { followLists } from "./watched.js";

recordRequests();
recordChanges();
recordAssets();
recordWrites();
placeTracers();
followLists();
serveInspectors();

serveCalls({
  // A Chromium panel calls these APIs itself.
  ...(isFirefox && privileged),
  readJournal: (store, after, most) => caughtUp().then(() => read(store, after, most)),
  dropJournal: () => withdraw(() => true),
});
if (isFirefox) serveWatch();

chrome.action.onClicked.addListener(({ id, index, incognito, windowId }) => {
  // Chromium shows no extension page in a private window.
  const beside = incognito && !isFirefox ? {} : { windowId, index: index + 1, openerTabId: id };
  chrome.tabs.create({ url: `/panel/panel.html?tab=${id}`, ...beside });
});

// What is known of a private session must end with it.
chrome.windows.onRemoved.addListener(async (closedId) => {
  const windows = await chrome.windows.getAll();
  if (windows.some(({ id, incognito }) => incognito && id !== closedId)) return;
  await withdraw(({ store }) => isPrivate(store));
  await chrome.storage.session.remove((await sessionKeys()).filter((key) => isPrivate(key) || key === "private-choices"));
});
