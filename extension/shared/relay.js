// A Firefox panel may not call the cookies or tabs API, so the background page does that for it.
import * as direct from "./privileged.js";

/** Spaces out attempts when the background page cannot start. */
const RECONNECT_MS = 250;

/** @type {Record<string, (...args: any[]) => Promise<unknown>>} */
const methods = direct.privileged;

/** @param {chrome.runtime.MessageSender | undefined} sender */
export const isOwnPage = (sender) => sender?.id === chrome.runtime.id && Boolean(sender.url?.startsWith(chrome.runtime.getURL("/")));

/** Must run as the background page starts: only such listeners wake it from suspension. */
export function serveRelay() {
  chrome.runtime.onMessage.addListener(({ method, args }, sender) =>
    isOwnPage(sender) && Object.hasOwn(methods, method)
      ? (async () => methods[method](...args))().then((value) => ({ value }), (error) => ({ error: direct.messageOf(error) }))
      : undefined);
  chrome.runtime.onConnect.addListener((port) => {
    if (!isOwnPage(port.sender)) return port.disconnect();
    // A named port is meant for a devtools page.
    if (port.name) return;
    // Watching only for an open panel lets the page sleep through ordinary browsing.
    port.onDisconnect.addListener(direct.watch((event) => port.postMessage(event)));
    // What happened before this moment went unheard.
    port.postMessage({ everything: true });
  });
}

/** @param {string} method */
const relayed = (method) => async (/** @type {unknown[]} */ ...args) => {
  const send = () => chrome.runtime.sendMessage({ method, args });
  // The page may be suspended in mid-call. A write is not repeated: the check after it tells what happened.
  const reply = await (method === "writeCookies" ? send() : send().catch(send));
  if (!reply || "error" in reply) throw new Error(reply?.error ?? "the extension's background page did not answer");
  return reply.value;
};

/** @type {typeof direct.watch} */
function watchRelayed(report) {
  let watching = true;
  /** @type {chrome.runtime.Port} */
  let port;
  const connect = () => {
    if (!watching) return;
    port = chrome.runtime.connect();
    port.onMessage.addListener(report);
    port.onDisconnect.addListener(() => setTimeout(connect, RECONNECT_MS));
  };
  connect();
  return () => {
    watching = false;
    port.disconnect();
  };
}

export const privileged = chrome.cookies
  ? direct.privileged
  : /** @type {typeof direct.privileged} */ (Object.fromEntries(Object.keys(methods).map((method) => [method, relayed(method)])));

export const watch = chrome.cookies ? direct.watch : watchRelayed;
