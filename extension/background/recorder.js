// Puts requests, script writes and cookie changes into the journal, with what the jar held after each.
import { isFirefox } from "../shared/privileged.js";
import { storeOfTab } from "./context.js";
import { concealer, explains, withoutForeignReferrer } from "./discretion.js";
import { nameOf, pairsOf, valuesOf } from "./headers.js";
import { add, journalLoaded, mayKeep, read } from "./journal.js";
import { hostOf, inspectedTabs, siteIn } from "./watched.js";
import { followNavigations, navigationOf, servedBy } from "./workers.js";

/** A change can be reported just before the response that made it, so one of an unlisted site waits this long. */
const STRAY_MS = 3000;
/** Past this many names, one read of everything is cheaper. */
const FEW_NAMES = 8;

/** @typedef {{ cookie: chrome.cookies.Cookie, cause: string, removed: boolean, replaced: boolean, at: number }} Change */

/** @type {Set<Change>} */
const strays = new Set();
/** @type {Promise<unknown>} Entries are added in the order of their responses, however long each read takes. */
let queue = journalLoaded();
let overwritten = "";

/** Settles once all that has been heard of is in the journal. */
export const recorded = () => queue;

/** @type {typeof read} Waits until all that has been heard of is in the journal. */
export const readJournal = (...args) => queue.then(() => read(...args));

/**
 * @param {string} host
 * @param {string} domain
 */
function related(host, domain) {
  domain = domain.replace(/^\./, "");
  return host === domain || host.endsWith(`.${domain}`) || domain.endsWith(`.${host}`);
}

/**
 * Gives the cookies that concern a host, or nothing if the browser may be hiding any.
 * @param {string} storeId
 * @param {string} host
 * @param {{ name?: string, domain?: string }[]} filters
 */
async function readJar(storeId, host, filters) {
  const all = { storeId, partitionKey: {}, ...(isFirefox && { firstPartyDomain: null }) };
  const reads = filters.map((filter) => chrome.cookies.getAll({ ...all, ...filter }));
  const [seesAll, lists] = await Promise.all([
    chrome.permissions.contains({ origins: ["*://*/*"] }),
    Promise.all(reads).catch(() => undefined),
  ]);
  return seesAll ? lists?.flat().filter(({ domain }) => related(host, domain)) : undefined;
}

/**
 * Gives the cookies that some lines could have touched.
 * @param {string} storeId
 * @param {string} host
 * @param {string[]} lines
 */
async function namesakes(storeId, host, lines) {
  // A line with no equals sign is a name to Firefox, and a nameless value to Chromium.
  const names = new Set(lines.flatMap((line) => (/^[^;]*=/.test(line) ? [] : [""]).concat(nameOf(line))));
  const filters = names.size > FEW_NAMES ? [{}] : [...names].map((name) => ({ name }));
  return (await readJar(storeId, host, filters))?.filter(({ name }) => names.has(name));
}

/**
 * Gives the cookies that a Cookie header lacks.
 * @param {string} storeId
 * @param {string} host
 * @param {string} header
 */
async function unsent(storeId, host, header) {
  const domain = /[a-z]$/.test(host) ? host.split(".").slice(-2).join(".") : host;
  const sent = new Set(header.split("; "));
  return (await readJar(storeId, host, [{ domain }]))?.filter(({ name, value }) => !sent.has(`${name}=${value}`));
}

/**
 * Records an entry, if its tab is inspected or its address or page is watched.
 * @param {Parameters<typeof add>[0]} kind
 * @param {{ tab: number, store: string | Promise<string>, frames: string[] | Promise<string[]>,
 *   url: string, lines: string[], header?: string }} about The Cookie header is given for a request that may have failed.
 * @param {{ request?: import("./workers.js").Request, [other: string]: unknown }} entry
 */
export function record(kind, about, entry) {
  const host = hostOf(about.url);
  const { request } = entry;
  const navigation = request && navigationOf(about.tab, about.url, request);
  const prepared = (async () => {
    const [store, ownFrames] = await Promise.all([about.store, about.frames, journalLoaded()]);
    const served = request && about.tab < 0 ? await servedBy(store, request, navigation) : undefined;
    const frames = served?.frames ?? ownFrames;
    const sites = [...new Set([host, hostOf(frames[0])].map((name) => siteIn("watched", store, name)))].filter(Boolean);
    const owner = { store, tab: served?.tabs[0] ?? about.tab, sites };
    if (!store || !mayKeep(owner)) return undefined;
    const [after, lacking] = await Promise.all([
      about.lines.length > 0 ? namesakes(store, host, about.lines) : undefined,
      about.header === undefined ? undefined : unsent(store, host, about.header),
    ]);
    return { owner, served, frames, after, lacking };
  })();
  queue = queue.then(() => prepared).then((found) => {
    if (!found) return;
    const { owner, served, frames, after, lacking } = found;
    const conceal = concealer(owner, [...about.lines, ...pairsOf(request?.requestHeaders)]);
    const clears = valuesOf(request?.responseHeaders, "clear-site-data").length > 0;
    for (const change of kind === "cookies" ? takeStrays(owner.store, host, about.lines, clears) : []) {
      add("cookies", owner, { change: { ...change, cookie: conceal(change.cookie) } });
    }
    const requestHeaders = withoutForeignReferrer(owner, request?.requestHeaders);
    add(kind, owner, {
      ...entry,
      request: request && { ...request, type: served?.type ?? request.type, requestHeaders },
      url: about.url, frames, served: served?.tabs, after: after?.map(conceal), unsent: lacking?.map(conceal),
    });
  }).catch(() => {});
}

/**
 * Takes the waiting changes that a response or a write can have made.
 * @param {string} store
 * @param {string} host
 * @param {string[]} lines
 * @param {boolean} clears Whether it had Clear-Site-Data.
 */
function takeStrays(store, host, lines, clears) {
  const isOwn = (/** @type {Change} */ change) => (clears && change.removed) || lines.some((line) => explains(line, change));
  const own = [...strays].filter(({ cookie }) => cookie.storeId === store && related(host, cookie.domain)).filter(isOwn);
  own.forEach((change) => strays.delete(change));
  return own;
}

/** Must run as the worker starts. A page that came from a cache has no request, yet ends the page before it. */
export function recordArrivals() {
  followNavigations((tab, url, at) => {
    const store = chrome.tabs.get(tab).then(storeOfTab, () => "");
    record("requests", { tab, store, frames: [], url, lines: [] }, { arrival: { at } });
  });
}

/** @param {Change} change */
async function recordChange(change) {
  await journalLoaded();
  const { storeId: store, domain } = change.cookie;
  const site = siteIn("watched", store, domain.replace(/^\./, ""));
  if (site) return add("cookies", { store, tab: -1, sites: [site] }, { change });
  strays.add(change);
  setTimeout(() => strays.delete(change), STRAY_MS);
  for (const id of inspectedTabs()) {
    const tab = await chrome.tabs.get(id).catch(() => undefined);
    const concernsTab = tab && storeOfTab(tab) === store && related(hostOf(tab.url), domain);
    if (concernsTab && strays.delete(change)) add("cookies", { store, tab: id, sites: [] }, { change });
  }
}

/** Must run as the worker starts. */
export function recordChanges() {
  chrome.cookies.onChanged.addListener(({ cookie, cause, removed }) => {
    // A replacement is reported as a removal, and then a setting.
    const [identity, before] = [`${cookie.name};${cookie.domain};${cookie.path}`, overwritten];
    overwritten = removed && cause === "overwrite" ? identity : "";
    if (!overwritten) recordChange({ cookie, cause, removed, replaced: before === identity, at: Date.now() });
  });
}
