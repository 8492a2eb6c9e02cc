// Joins webRequest's events into one record for each request, and for each hop of a redirect.
import { isFirefox } from "../shared/privileged.js";
import { framesOf, initiatorOf, storeOf } from "./context.js";
import { record } from "./recorder.js";

/** Images, scripts and the like. Pages load so many that they are heard only where they are wanted; see assets.js. */
export const ASSET_TYPES = ["stylesheet", "script", "image", "font", "media", ...(isFirefox ? ["imageset"] : [])];
const EVERY_ADDRESS = ["http://*/*", "https://*/*", "ws://*/*", "wss://*/*"];

/** The browser adds these to a repeated request by itself. */
const DULL_HEADERS = /^(host|connection|accept-encoding|accept-language|priority|sec-ch-.*|sec-websocket-.*)$/i;
const RESPONSE_HEADERS = /^(set-cookie|clear-site-data|date|server|x-powered-by|location|access-control-allow-.*)$/i;
const MOST_OPEN = 2000;

/**
 * @typedef {import("./context.js").Source & { requestId: string, url: string, method: string, timeStamp: number, statusCode?: number,
 *   fromCache?: boolean, error?: string, requestHeaders?: chrome.webRequest.HttpHeader[], responseHeaders?: chrome.webRequest.HttpHeader[] }} Details
 * @typedef {{ sent?: Details, answer?: Details, store: Promise<string>, frames: Promise<string[]> }} Hop
 */

/** @type {Map<string, Hop>} */
const open = new Map();
/** Two listeners can hear of one answer, in a row. */
let lastEnded = "";

/** @param {Details} details */
function hopOf(details) {
  const hop = open.get(details.requestId) ?? { store: storeOf(details), frames: framesOf(details) };
  if (open.set(details.requestId, hop).size > MOST_OPEN) open.delete(String(open.keys().next().value));
  return hop;
}

/**
 * @param {chrome.webRequest.HttpHeader[] | undefined} headers
 * @param {(name: string) => boolean} wanted
 */
const pick = (headers, wanted) =>
  headers?.filter(({ name }) => wanted(name)).map(({ name, value, binaryValue }) => ({ name, value: value ?? new TextDecoder().decode(new Uint8Array(binaryValue ?? [])) }));

/** @param {Details} details By now the browser has applied the response's cookies. */
function end(details) {
  const event = `${details.requestId} ${details.url} ${details.statusCode} ${details.error}`;
  const isAsset = ASSET_TYPES.includes(details.type);
  if (isAsset && event === lastEnded) return;
  lastEnded = event;
  // An error after the response began, and a redirect that the browser made up, tell nothing of cookies.
  if (!open.has(details.requestId) && (details.error ? !/FAILED|REDIRECT/.test(details.error) : !details.responseHeaders)) return;
  const { sent, answer = details, store, frames } = hopOf(details);
  open.delete(details.requestId);
  const initiator = initiatorOf(details);
  const responseHeaders = pick(answer.responseHeaders, (name) => RESPONSE_HEADERS.test(name)) ?? [];
  const lines = responseHeaders.flatMap(({ name, value }) => (/^set-cookie$/i.test(name) ? value.split("\n") : []));
  const changes = lines.length > 0 || responseHeaders.some(({ name }) => /^clear-site-data$/i.test(name));
  const isRoutineAsset = isAsset && (details.fromCache || (!sent && (answer.statusCode ?? 0) < 400));
  if (initiator.includes("-extension://") || (isRoutineAsset && !changes)) return;
  record(changes ? "cookies" : isAsset ? "assets" : "requests", { tab: details.tabId, store, frames, url: details.url.split("#", 1)[0], lines }, {
    request: {
      type: details.type,
      method: details.method,
      initiator,
      started: sent?.timeStamp,
      answered: answer.timeStamp,
      status: answer.statusCode,
      error: details.error,
      fromCache: details.fromCache,
      requestHeaders: pick(sent?.requestHeaders, (name) => (isAsset ? /^cookie$/i.test(name) : !DULL_HEADERS.test(name))),
      responseHeaders,
    },
  });
}

/** @type {Record<string, [listener: (details: Details) => void, headers?: string]>} */
const EVENTS = {
  onSendHeaders: [(details) => void (hopOf(details).sent = details), "requestHeaders"],
  // The only event with the status and headers of a response that CORS then refuses.
  onHeadersReceived: [(details) => void (hopOf(details).answer = details), "responseHeaders"],
  onResponseStarted: [end, "responseHeaders"],
  onBeforeRedirect: [end, "responseHeaders"],
  onErrorOccurred: [end],
};

/**
 * Gives a function that stops listening.
 * @param {string[]} events
 * @param {{ types: string[], urls?: string[], tabId?: number }} filter
 */
export function listen(events, filter) {
  const stops = events.map((name) => {
    const [handle, headers] = EVENTS[name];
    const event = /** @type {any} */ (chrome.webRequest)[name];
    const listener = (/** @type {Details} */ details) => handle(details);
    // Without extraHeaders, Chromium hides the cookie headers.
    const extras = headers ? [[headers, ...(isFirefox ? [] : ["extraHeaders"])]] : [];
    event.addListener(listener, { urls: EVERY_ADDRESS, ...filter }, ...extras);
    return () => event.removeListener(listener);
  });
  return () => stops.forEach((stop) => stop());
}

/** Must run as the worker starts, before it knows what is watched: only such listeners wake it. */
export function recordRequests() {
  listen(Object.keys(EVENTS), { types: Object.values(chrome.webRequest.ResourceType).filter((type) => !ASSET_TYPES.includes(type)) });
}
