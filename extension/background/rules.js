// Lends a panel the rule that gives one repeated request its headers. The rule matches one whole address, which ends in a
// random fragment, and only when the extension itself asks. It goes when the try ends, however that comes about.
import { isFirefox, messageOf } from "../shared/privileged.js";
import { isOwnPage } from "../shared/relay.js";
import { onOwnAnswer } from "./requests.js";

/** For a panel that hangs with its port open. */
const LONGEST_LOAN_MS = 12_000;
const REPORT_MS = 2000;

const rules = chrome.declarativeNetRequest;
let lastId = 0;
/** @type {Promise<unknown>} */
let swept;

/** Firefox sends one byte for each character. */
const asBytes = (/** @type {string} */ text) => (isFirefox ? String.fromCharCode(...new TextEncoder().encode(text)) : text);

/** @param {chrome.runtime.Port} port */
function lend(port) {
  const id = ++lastId;
  /** @type {Promise<unknown>} */
  let adding = swept;
  /** @type {Promise<{ status: number, location: string } | undefined>} */
  let answer;
  let stopHearing = () => {};
  const takeBack = () => {
    clearTimeout(timer);
    stopHearing();
    return adding.catch(() => {}).then(() => rules.updateSessionRules({ removeRuleIds: [id] }));
  };
  const timer = setTimeout(takeBack, LONGEST_LOAN_MS);

  /** @param {import("../panel/repeat.js").Repeat} request */
  async function begin({ address, method, headers }) {
    if (method !== "GET" && method !== "HEAD") throw new Error("only GET and HEAD are repeated");
    const marked = new URL(`#${crypto.randomUUID()}`, address).href;
    answer = new Promise((resolve) => (stopHearing = onOwnAnswer(marked, resolve)));
    const requestHeaders = headers.filter(({ Value }) => Value).map(({ Name, Value }) => ({ header: Name, operation: "set", value: asBytes(Value) }));
    const condition = { urlFilter: `|${marked}|`, requestMethods: [method.toLowerCase()], resourceTypes: ["xmlhttprequest"], initiatorDomains: [location.hostname] };
    const addRules = /** @type {any[]} */ (requestHeaders.length > 0 ? [{ id, condition, action: { type: "modifyHeaders", requestHeaders } }] : []);
    // The browser's own message may quote a header.
    await (adding = swept.then(() => rules.updateSessionRules({ addRules }))).catch(() => Promise.reject(new Error("the browser refused its headers")));
    return { marked };
  }

  async function end() {
    const heard = await Promise.race([answer, new Promise((resolve) => setTimeout(resolve, REPORT_MS))]);
    await takeBack();
    if (!heard) throw new Error("the browser did not report the answer");
    return heard;
  }

  let isOpen = true;
  port.onDisconnect.addListener(() => {
    isOpen = false;
    takeBack();
  });
  port.onMessage.addListener(async (message) => {
    const reply = await (message.address ? begin(message) : end()).catch((error) => ({ error: messageOf(error) }));
    if (isOpen) port.postMessage(reply);
  });
}

/** Must run as the worker starts. */
export function lendRules() {
  // A worker that was stopped in the middle of a try has left its rule.
  swept = rules.getSessionRules().then((left) => (left.length > 0 ? rules.updateSessionRules({ removeRuleIds: left.map(({ id }) => id) }) : undefined));
  chrome.runtime.onConnect.addListener((port) => void (port.name === "repeat" && isOwnPage(port.sender) && lend(port)));
}
