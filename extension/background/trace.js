// Records the cookie writes that traced pages report. A page may lie, so only the line and the stack are taken from it.
import { lineageOf, storeOfTab } from "./context.js";
import { rateLimit } from "./rate.js";
import { record } from "./recorder.js";
import { hostOf, listsLoaded, siteIn } from "./watched.js";

/** A line cut to this length is still too large to be a cookie. */
const MOST_LINE = 8192;
const MOST_STACK = 8192;
const MOST_FILE = 2000;
/** A frame of a Chromium or a Firefox stack. For evaluated code, it is the line that called eval. */
const STACK_FRAME = /[ (@]((?:blob:)?[a-z-]{1,32}:\/\/\S+?)(?::(\d{1,9}):\d+(?:\)|$)| line (\d{1,9}) >)/;

const isWithinRate = rateLimit(300);

/** @param {string} stack */
function callerIn(stack) {
  const frame = stack
    .split("\n", 32)
    .map((line) => STACK_FRAME.exec(line.slice(0, MOST_FILE)))
    .find((found) => found && !/^[a-z]+-extension:/.test(found[1]));
  return { file: frame?.[1] ?? "", line: Number(frame?.[2] ?? frame?.[3] ?? 0) };
}

/**
 * Gives false when the page is not traced.
 * @param {string} report The stack, a NUL, and the line.
 * @param {chrome.runtime.MessageSender} sender
 */
async function recordWrite(report, { tab, frameId = 0, url: address = "", origin = "" }) {
  const at = Date.now();
  await listsLoaded();
  // A blank frame writes the cookies of the origin that made it.
  const url = URL.parse(/^https?:/.test(address) ? address.split("#", 1)[0] : origin);
  if (tab?.id === undefined || !url || !siteIn("traced", storeOfTab(tab), hostOf(url.href))) return false;
  const cut = report.indexOf("\0");
  if (cut < 0 || !isWithinRate(tab.id)) return true;
  const line = report.slice(cut + 1, cut + 1 + MOST_LINE);
  // A page often leaves straight after a write, and the frame tree then shows the next one, or none.
  /** @param {string[]} lineage */
  const ancestorsIn = (lineage) => (lineage.length > 0 ? lineage.slice(0, -1) : [URL.parse(tab.url ?? "")?.origin ?? "null"]);
  const frames = frameId === 0 ? [url.origin] : lineageOf(tab.id, frameId).then((found) => [...ancestorsIn(found), url.origin]);
  const caller = callerIn(report.slice(0, Math.min(cut, MOST_STACK)));
  record("cookies", { tab: tab.id, store: storeOfTab(tab), frames, url: url.href, lines: [line] }, { write: { line, caller, at } });
  return true;
}

/** Must run as the worker starts. */
export function recordWrites() {
  chrome.runtime.onMessage.addListener((message, sender, reply) => {
    if (typeof message?.traced !== "string") return false;
    recordWrite(message.traced, sender).then((isTraced) => reply(isTraced ? "" : "unhook"));
    return true;
  });
}
