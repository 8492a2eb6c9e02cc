// Sends a request again with a Cookie header of Go's choosing. fetch may not set that header,
// so the background lends a rule for it; see background/rules.js.

const TIMEOUT_MS = 8000;
/** An event stream never ends, and a large body is not worth comparing. */
const BODY_MS = 1500;
const MOST_BODY_BYTES = 2 << 20;

/** @typedef {{ address: string, method: string, headers: { Name: string, Value: string }[] }} Repeat As model.Repeat. */

let current = new AbortController();

export const stopRepeat = () => current.abort(new Error("it was cancelled"));

/**
 * Gives "" for a body that cannot be read whole.
 * @param {Response} response
 */
async function digestOf(response) {
  const reader = response.body?.getReader();
  if (!reader) return "";
  let [size, isWhole] = [0, true];
  const timer = setTimeout(() => reader.cancel((isWhole = false)).catch(() => {}), BODY_MS);
  const chunks = [];
  for (let chunk; isWhole && (chunk = (await reader.read()).value); isWhole &&= (size += chunk.length) <= MOST_BODY_BYTES) chunks.push(chunk);
  clearTimeout(timer);
  return isWhole ? new Uint8Array(await crypto.subtle.digest("SHA-256", await new Blob(chunks).arrayBuffer())).join() : "";
}

/**
 * Chromium tells the background nothing of what a private window's panel sends, so that panel listens for it.
 * @param {(address: string, answer: { status: number, location: string }) => void} report
 * @param {AbortSignal} until
 */
function hearPrivateAnswers(report, until) {
  if (!chrome.extension?.inIncognitoContext || !chrome.webRequest) return;
  /** @param {{ url: string, statusCode: number, responseHeaders?: chrome.webRequest.HttpHeader[] }} details */
  const listener = ({ url, statusCode, responseHeaders }) =>
    void report(url, { status: statusCode, location: responseHeaders?.find(({ name }) => /^location$/i.test(name))?.value ?? "" });
  chrome.webRequest.onHeadersReceived.addListener(listener, { urls: ["*://*/*"], types: ["xmlhttprequest"] }, ["responseHeaders"]);
  until.addEventListener("abort", () => chrome.webRequest.onHeadersReceived.removeListener(listener));
}

/**
 * Settles as experiment.Answer, once the rule is gone.
 * @param {Repeat} request
 */
export async function repeat({ address, method, headers }) {
  const controller = (current = new AbortController());
  const { signal } = controller;
  const timer = setTimeout(() => controller.abort(new Error(`the server did not answer within ${TIMEOUT_MS / 1000} seconds`)), TIMEOUT_MS);
  const port = chrome.runtime.connect({ name: "repeat" });
  // The rule goes with the background, and the request must not go on without it.
  port.onDisconnect.addListener(() => controller.abort(new Error("the extension's background stopped")));
  let marked = "";
  hearPrivateAnswers((url, heard) => url === marked && port.postMessage({ heard }), signal);
  /** @type {(message: object) => Promise<any>} */
  const ask = (message) =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener("abort", () => reject(signal.reason));
      port.onMessage.addListener((reply) => (reply.error ? reject(new Error(reply.error)) : resolve(reply)));
      port.postMessage(message);
    });
  try {
    ({ marked } = await ask({ address, method, headers }));
    // Without credentials the jar ignores the answer's cookies.
    const response = await fetch(marked, { method, credentials: "omit", redirect: "manual", cache: "no-store", referrerPolicy: "no-referrer", signal }).catch(() => {
      throw signal.reason ?? new Error("the server could not be reached");
    });
    const body = await digestOf(response).catch(() => "");
    return { ...(await ask({})), body };
  } finally {
    clearTimeout(timer);
    controller.abort();
    port.disconnect();
  }
}
