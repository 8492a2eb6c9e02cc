// Puts page/view.js into the documents of watched sites and inspected tabs, and stops it again.
import { storeOfTab } from "./context.js";
import { framesIn, isHost, patternOf, registeredIds, targetOf } from "./scripts.js";
import { choicesIn, hostOf, inspectedTabs, isInspected, listsLoaded, onListsChanged, siteIn } from "./watched.js";

const APPLIED_KEY = "viewed";
const [ID, FILE] = ["view", "extension/page/view.js"];
/** An ordinary store and a private one. */
const STORES = ["0", "1"];

/**
 * @param {chrome.tabs.Tab} tab
 * @param {string} host
 */
export const isViewed = (tab, host) => isInspected(tab.id ?? -1) || siteIn("watched", storeOfTab(tab), host) !== "";

/**
 * A registration runs the script before the page's own, but it is on disk and holds for every window.
 * So it has only the sites that are watched everywhere and throughout. The others get the script as each page commits.
 */
function registeredSites() {
  const off = STORES.flatMap((store) => Object.entries(choicesIn("watched", store))).filter(([, isOn]) => !isOn);
  return [...new Set(["localhost", "127.0.0.1", ...Object.keys(choicesIn("watched", "0"))])]
    .filter((site) => isHost(site) && !site.startsWith("[") && !off.some(([name]) => `.${name}`.endsWith(`.${site}`)))
    .sort();
}

/**
 * @param {number} tabId
 * @param {Parameters<typeof targetOf>[1]} frame
 */
const inject = (tabId, frame) =>
  chrome.scripting.executeScript({ target: targetOf(tabId, frame), files: [`/${FILE}`], injectImmediately: true });

/** @param {chrome.tabs.Tab} tab Its open pages start or stop with no reload. */
async function updateTab(tab) {
  const tabId = tab.id ?? -1;
  await Promise.allSettled((await framesIn(tabId)).map((frame) =>
    isViewed(tab, frame.host) ? inject(tabId, frame) : chrome.tabs.sendMessage(tabId, { viewer: "stop" }, { frameId: frame.frameId })));
}

async function register() {
  const [ids, matches] = [await registeredIds(ID), registeredSites().map(patternOf)];
  /** @type {chrome.scripting.RegisteredContentScript[]} */
  const scripts = [{ id: ID, js: [FILE], matches, runAt: "document_start", allFrames: true, matchOriginAsFallback: true }];
  if (ids.length > 0) await chrome.scripting.unregisterContentScripts({ ids });
  if (matches.length > 0) await chrome.scripting.registerContentScripts(scripts);
}

async function update() {
  const stored = await chrome.storage.session.get(APPLIED_KEY);
  const applied = /** @type {{ sites: string, tabs: number[] } | undefined} */ (stored[APPLIED_KEY]);
  const [sites, tabs] = [JSON.stringify(STORES.map((store) => choicesIn("watched", store))), inspectedTabs()];
  if (applied?.sites === sites && String(applied.tabs) === String(tabs)) return;
  if (applied?.sites !== sites) await register();
  const hasChanged = (/** @type {chrome.tabs.Tab} */ { id = -1 }) =>
    applied?.sites !== sites || applied.tabs.includes(id) !== tabs.includes(id);
  // Not awaited, because a frozen or paused tab would hold up the next change.
  for (const tab of (await chrome.tabs.query({})).filter(hasChanged)) updateTab(tab).catch(() => {});
  await chrome.storage.session.set({ [APPLIED_KEY]: { sites, tabs } });
}

/** @param {{ tabId: number, frameId: number, documentId?: string, url: string, transitionQualifiers?: string[] }} frame */
async function followCommit(frame) {
  const { tabId, frameId, url, transitionQualifiers } = frame;
  await listsLoaded();
  if (isInspected(tabId)) return inject(tabId, frame);
  const host = url.startsWith("about:") ? ((await framesIn(tabId)).find((f) => f.frameId === frameId)?.host ?? "") : hostOf(url);
  const site = STORES.map((store) => siteIn("watched", store, host)).find(Boolean);
  // A page from the back/forward cache may be older than the registration.
  if (!site || (registeredSites().includes(site) && !transitionQualifiers?.includes("forward_back"))) return undefined;
  return isViewed(await chrome.tabs.get(tabId), host) ? inject(tabId, frame) : undefined;
}

/** Must run as the worker starts. */
export function placeViewers() {
  let updating = Promise.resolve();
  // After a failure nothing is marked as applied, so the next change tries again.
  onListsChanged(() => void (updating = updating.then(update).catch(() => {})));
  chrome.webNavigation.onCommitted.addListener((frame) => void followCommit(frame).catch(() => {}));
}
