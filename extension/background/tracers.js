// Puts the scripts of extension/page into the pages of traced sites, and takes them out again.
import { storeOfTab } from "./context.js";
import { framesIn, isHost, patternOf, registeredIds, targetOf } from "./scripts.js";
import { choicesIn, onListsChanged, siteIn } from "./watched.js";

const APPLIED_KEY = "traced-sites";
/** @type {{ world: "ISOLATED" | "MAIN", file: string }[]} The courier comes first, so that it hears the first write. */
const SCRIPTS = [
  { world: "ISOLATED", file: "extension/page/courier.js" },
  { world: "MAIN", file: "extension/page/hook.js" },
];

/** @param {string} store */
const tracedIn = (store) =>
  Object.keys(choicesIn("traced", store))
    .filter((site) => siteIn("traced", store, site) && isHost(site))
    .sort();

/**
 * @param {string[]} sites
 * @param {boolean} persistAcrossSessions
 */
const registrations = (sites, persistAcrossSessions) =>
  sites.length === 0 ? [] : SCRIPTS.map(({ world, file }) => /** @type {chrome.scripting.RegisteredContentScript} */ ({
    id: `trace-${world}-${persistAcrossSessions ? "kept" : "private"}`,
    js: [file],
    matches: sites.map(patternOf),
    runAt: "document_start",
    allFrames: true,
    matchOriginAsFallback: true,
    world,
    persistAcrossSessions,
  }));

/** @param {chrome.tabs.Tab} tab Its open pages start or stop tracing with no reload. */
async function updateTab(tab) {
  const tabId = tab.id ?? -1;
  await Promise.allSettled((await framesIn(tabId)).map(async (frame) => {
    if (!siteIn("traced", storeOfTab(tab), frame.host)) return chrome.tabs.sendMessage(tabId, "unhook", { frameId: frame.frameId });
    const target = targetOf(tabId, frame);
    await Promise.all(
      SCRIPTS.map(({ world, file }) => chrome.scripting.executeScript({ target, world, files: [`/${file}`], injectImmediately: true })),
    );
  }));
}

async function update() {
  const [kept, inPrivate] = [tracedIn("0"), tracedIn("1")];
  const wanted = JSON.stringify([kept, inPrivate]);
  if ((await chrome.storage.session.get(APPLIED_KEY))[APPLIED_KEY] === wanted) return;
  const scripts = [...registrations(kept, true), ...registrations(inPrivate.filter((site) => !kept.includes(site)), false)];
  const ids = await registeredIds("trace-");
  if (ids.length + scripts.length === 0) return;
  if (ids.length > 0) await chrome.scripting.unregisterContentScripts({ ids });
  if (scripts.length > 0) await chrome.scripting.registerContentScripts(scripts);
  // Not awaited, because a frozen or paused tab would hold up the next change.
  for (const tab of await chrome.tabs.query({})) updateTab(tab).catch(() => {});
  await chrome.storage.session.set({ [APPLIED_KEY]: wanted });
}

/** Must run as the worker starts. */
export function placeTracers() {
  let updating = Promise.resolve();
  // After a failure nothing is marked as applied, so the next change tries again.
  onListsChanged(() => void (updating = updating.then(update).catch(() => {})));
}
