// Keeps what was recorded. It holds cookie values, so it lives in storage.session, which is memory
// and outlasts this worker. What the entries mean is decided in internal/journal.
import { sessionKeys } from "../shared/stores.js";
import { forgetUnwatched, readLedgers } from "./ledger.js";
import { isInspected, listsLoaded, onListsChanged, siteIn } from "./watched.js";

const JOURNAL_PREFIX = "journal/";
const EPOCH_KEY = "journal-epoch";

/** Characters of JSON. Each queue has its own room, so that a flood of images cannot push out the login. */
const ROOM = { cookies: 1_500_000, requests: 750_000, assets: 250_000 };
/** Bounds one write to the storage, which is also what is dropped at a time. */
const PAGE_CHARACTERS = 50_000;
/** Only changes to cookies are saved at once. */
const SAVE_MS = 100;

/**
 * @typedef {object} Owner Why an entry may be kept.
 * @property {string} store
 * @property {number} tab
 * @property {string[]} sites The watched sites that it concerns.
 *
 * @typedef {Owner & { number: number, json: string }} Kept
 * @typedef {{ key: string, queue: keyof typeof ROOM, entries: Kept[], size: number, saved: boolean }} Page
 */

/** @type {Page[]} Oldest first. */
let pages = [];
let last = 0;
/** Changes when entries are withdrawn, which tells a reader to start again. */
let epoch = 0;
let savedEpoch = 0;
let timer = 0;
let saving = Promise.resolve();
/** @type {((owner: Owner, queue: keyof typeof ROOM) => void)[]} */
const listeners = [];
/** @type {(() => void)[]} */
const withdrawalListeners = [];

const loaded = (async () => {
  const stored = await chrome.storage.session.get((await sessionKeys()).filter((key) => key.startsWith("journal")));
  epoch = savedEpoch = Number(stored[EPOCH_KEY] ?? 0);
  delete stored[EPOCH_KEY];
  pages = /** @type {Page[]} */ (Object.values(stored)).sort((a, b) => a.entries[0].number - b.entries[0].number);
  await listsLoaded();
})();

/** Settles once entries can be added and read, by lists that have every change heard of so far. */
export const journalLoaded = () => loaded.then(listsLoaded);

/** @param {(typeof listeners)[number]} listener */
export const onEntry = (listener) => listeners.push(listener);

/** @param {() => void} listener */
export const onWithdrawal = (listener) => withdrawalListeners.push(listener);

/** @param {Owner} owner */
export const mayKeep = ({ store, tab, sites }) => isInspected(tab) || sites.some((site) => siteIn("watched", store, site));

/**
 * @param {keyof typeof ROOM} queue
 * @param {Owner} owner
 * @param {object} entry As journal.Entry.
 */
export function add(queue, owner, entry) {
  // By the clock, so that numbers still rise after the worker was stopped.
  const number = (last = Math.max(last + 1, Date.now() * 100));
  const json = JSON.stringify({ ...entry, tab: owner.tab, sites: owner.sites });
  let page = pages.findLast((p) => p.queue === queue);
  if (!page || page.size > PAGE_CHARACTERS) pages.push((page = { key: JOURNAL_PREFIX + number, queue, entries: [], size: 0, saved: false }));
  page.entries.push({ ...owner, number, json });
  page.size += json.length;
  page.saved = false;
  if (queue === "cookies") clearTimeout(timer);
  if (queue === "cookies" || !timer) timer = setTimeout(save, queue === "cookies" ? 0 : SAVE_MS);
  listeners.forEach((listener) => listener(owner, queue));
}

/** @param {Page[]} gone */
function drop(gone) {
  pages = pages.filter((page) => !gone.includes(page));
  return gone.length > 0 && chrome.storage.session.remove(gone.map(({ key }) => key));
}

/** Saves take turns, so that a burst of changes is written a few times, and not once for each. */
function save() {
  timer = 0;
  return (saving = saving.then(write, write));
}

async function write() {
  const room = { ...ROOM };
  const dropping = drop(pages.toReversed().filter(({ queue, size, entries }) => (room[queue] -= size) < 0 || entries.length === 0));
  const changed = pages.filter((page) => !page.saved && (page.saved = true));
  await dropping;
  if (changed.length === 0 && savedEpoch === epoch) return;
  savedEpoch = epoch;
  // When the storage is full, undo steps have taken the room, and they come first.
  await chrome.storage.session.set({ ...Object.fromEntries(changed.map((page) => [page.key, page])), [EPOCH_KEY]: epoch }).catch(() => {});
}

/** @param {(entry: Kept) => boolean} goes */
export async function withdraw(goes) {
  await loaded;
  const touched = pages.filter((page) => page.entries.some(goes));
  if (touched.length === 0) return;
  for (const page of touched) {
    page.entries = page.entries.filter((entry) => !goes(entry));
    page.size = page.entries.reduce((sum, { json }) => sum + json.length, 0);
    page.saved = false;
  }
  await beginEpoch();
}

function beginEpoch() {
  epoch++;
  withdrawalListeners.forEach((listener) => listener());
  return save();
}

onListsChanged(() => withdraw((entry) => !mayKeep(entry)));
forgetUnwatched(() => loaded.then(beginEpoch));

/**
 * Gives a store's entries after a number, as the JSON of journal.Batch.
 * @param {string} store
 * @param {number} after
 * @param {number} most Characters, which one entry may exceed.
 */
export async function read(store, after, most) {
  await loaded;
  const ledgers = after === 0 ? await readLedgers(store) : undefined;
  const waiting = pages
    .flatMap(({ entries }) => (entries[entries.length - 1].number > after ? entries : []))
    .filter((entry) => entry.number > after && entry.store === store)
    .sort((a, b) => a.number - b.number);
  const batch = waiting.filter(({ json }) => (most -= json.length) + json.length > 0);
  const head = { epoch, ledgers, last: batch.at(-1)?.number ?? Math.max(after, 1), more: batch.length < waiting.length };
  return `${JSON.stringify(head).slice(0, -1)},"entries":[${batch.map(({ json }) => json).join()}]}`;
}
