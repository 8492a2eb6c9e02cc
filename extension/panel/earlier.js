// Asks the inspected page what it loaded before it was recorded. The page may lie, so nothing is trusted but its shape.

const MOST_ENTRIES = 1000;
/** A page that is paused or busy must not hold up the panel. */
const PATIENCE_MS = 400;

const SCRIPT = `["navigation", "resource"].flatMap((type) => performance.getEntriesByType(type))
  .filter((e) => e.name.startsWith("http") && e.name.length < 4000).slice(0, ${MOST_ENTRIES})
  .map((e) => [e.name, e.initiatorType, e.responseStatus])`;

/** @type {{ address: string, type: string, status: number }[] | undefined} As session.Timing. */
let timings;
let askedPage = "";
/** @type {Promise<unknown>} */
let asking = Promise.resolve();

/**
 * @param {string} page
 * @param {() => void} onLateAnswer
 */
export function askEarlier(page, onLateAnswer) {
  if (!chrome.devtools || page === askedPage) return asking;
  [askedPage, timings] = [page, undefined];
  return (asking = new Promise((resolve) => {
    let isLate = false;
    setTimeout(() => resolve((isLate = true)), PATIENCE_MS);
    chrome.devtools.inspectedWindow.eval(SCRIPT, (...[entries]) => {
      if (page === askedPage && Array.isArray(entries)) {
        timings = entries.slice(0, MOST_ENTRIES).filter(Array.isArray).map(([address, type, status]) =>
          ({ address: String(address).slice(0, 4000), type: String(type).slice(0, 20), status: status | 0 }));
        if (isLate) onLateAnswer();
      }
      resolve(false);
    });
  }));
}

/** Gives the answer once. */
export function takeEarlier() {
  const taken = timings;
  timings = undefined;
  return taken;
}

export const forgetEarlier = () => void (askedPage = "");
