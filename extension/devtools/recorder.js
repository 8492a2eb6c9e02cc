// Keeps the inspected tab's recent traffic for the panel. It only copies fields:
// what they mean is decided in internal/har and internal/diagnose.
import { onFinishedRequest } from "./requests.js";

/** For each of the two queues, so that a flood of images cannot push out the login. */
const KEPT = 1000;
/** Bounds on one hand-over, which keep each of the panel's tasks short. */
const BATCH_ENTRIES = 12;
const BATCH_BYTES = 25_000;

const REQUEST_HEADERS = /^(cookie|origin|referer|sec-fetch-(site|dest|storage-access))$/i;
const RESPONSE_HEADERS = /^(set-cookie|date|server|x-powered-by)$/i;

/** Runs in the inspected page, to learn what it called before DevTools opened. */
const EARLIER_ORIGINS = `[...new Set(performance.getEntriesByType("resource").map((e) => e.name.split("/", 3).join("/")))]`;

/** @typedef {{ number: number, json: string }} Kept An entry, as the JSON of har.Entry. */

/** @param {string} url */
const originOf = (url) => url.split("/", 3).join("/").slice(0, 300);

export class Recorder {
  /** @type {Map<string, number>} The origins that the present page has called, numbered like the entries. */
  #called = new Map();
  /** @type {Kept[]} */
  #setting = [];
  /** @type {Kept[]} */
  #others = [];
  /** @type {Map<string, string>} The last Cookie header sent to each origin. */
  #lastSent = new Map();
  #count = 0;
  #heard = false;
  #page = "";
  #announce = () => {};

  constructor() {
    chrome.devtools.network.onNavigated.addListener((url) => {
      this.#page = originOf(url);
      this.#called.clear();
      this.#lastSent.clear();
      this.#announce();
    });
    onFinishedRequest((entry) => this.#add(entry));
  }

  /** @param {() => void} announce Tells the panel that there is more to read. */
  attach(announce) {
    this.#announce = announce;
    chrome.devtools.inspectedWindow.eval(EARLIER_ORIGINS, (...[origins]) => {
      if (Array.isArray(origins)) origins.forEach((origin) => this.#call(originOf(String(origin))));
      this.#announce();
    });
    this.#announce();
  }

  /**
   * Gives the next batch of entries after a given number, and the number to ask with next.
   * @param {number} after
   * @param {boolean} allCalled Asks for the origins already given too.
   */
  read(after, allCalled) {
    const waiting = [...this.#setting, ...this.#others].filter(({ number }) => number > after).sort((a, b) => a.number - b.number);
    let bytes = 0;
    const batch = waiting.slice(0, BATCH_ENTRIES).filter(({ json }) => (bytes += json.length) - json.length < BATCH_BYTES);
    const more = batch.length < waiting.length;
    if (more) this.#announce();
    return {
      called: [...this.#called].filter(([, number]) => allCalled || number > after).map(([origin]) => origin),
      traffic: batch.map(({ json }) => JSON.parse(json)),
      moreTraffic: more,
      heardRequest: this.#heard,
      last: more ? batch[batch.length - 1].number : this.#count,
    };
  }

  /** @param {any} entry A HAR entry. */
  #add(entry) {
    const { request, response } = entry;
    this.#heard = true;
    if (!/^(http|ws)/.test(request.url)) return;
    const origin = originOf(request.url);
    this.#call(origin);
    this.#announce();
    // A cached response shows its old Set-Cookie lines, which the browser does not apply again.
    if (entry._fromCache) return;
    const pick = (/** @type {{ name: string, value: string }[]} */ headers, /** @type {RegExp} */ names) => headers.filter(({ name }) => names.test(name));
    const [requestHeaders, responseHeaders] = [pick(request.headers, REQUEST_HEADERS), pick(response.headers, RESPONSE_HEADERS)];
    const sets = pick(responseHeaders, /^set-cookie$/i).length > 0;
    const sent = pick(requestHeaders, /^cookie$/i).map(({ value }) => value).join("; ");
    // The list of scopes is several times the size of the header, and repeats with it.
    const repeats = !sets && this.#lastSent.get(origin) === sent;
    if (this.#lastSent.size > KEPT) this.#lastSent.clear();
    this.#lastSent.set(origin, sent);
    const json = JSON.stringify({
      startedDateTime: entry.startedDateTime,
      time: entry.time,
      receive: entry.timings?.receive,
      resourceType: entry._resourceType,
      page: this.#page,
      method: request.method,
      url: request.url.split("?", 1)[0],
      status: response.status,
      requestHeaders,
      responseHeaders,
      requestCookies: repeats ? [] : request.cookies,
    });
    const queue = sets ? this.#setting : this.#others;
    if (queue.push({ number: ++this.#count, json }) > KEPT) queue.shift();
  }

  /** @param {string} origin */
  #call(origin) {
    if (this.#called.size < KEPT && !this.#called.has(origin)) this.#called.set(origin, ++this.#count);
  }
}
