// Reports the inspected tab's requests, making up for two gaps in onRequestFinished.

/** How long a redirect waits for the request after it. */
const REDIRECT_WAIT_MS = 200;

/** @typedef {any} Entry A HAR entry. */

/** @param {Entry} entry */
const identity = (entry) => entry.startedDateTime + entry.request.url;

/**
 * Chromium often reports a redirect just before it learns the redirect's Set-Cookie
 * lines. Its own log has them a moment later. Images are not worth reading that log for.
 * @param {Entry} entry
 */
const mayLackCookies = ({ response, _resourceType }) =>
  response.redirectURL && /^(document|fetch|xhr)$/.test(_resourceType) &&
  !response.headers.some((/** @type {{ name: string }} */ { name }) => name.toLowerCase() === "set-cookie");

/** @returns {Promise<Entry[]>} */
const readLog = () => new Promise((resolve) => chrome.devtools.network.getHAR((log) => resolve(log?.entries ?? [])));

/** @param {(entry: Entry) => void} report Called in the order in which requests finished. */
export function onFinishedRequest(report) {
  /** @type {Entry[]} */
  const waiting = [];
  let reading = true;
  let timer = 0;

  async function release() {
    clearTimeout(timer);
    if (reading) return;
    reading = true;
    while (waiting.length > 0) {
      const batch = waiting.splice(0);
      const logged = new Map(batch.some(mayLackCookies) ? (await readLog()).map((entry) => [identity(entry), entry]) : []);
      for (const entry of batch) report((mayLackCookies(entry) && logged.get(identity(entry))) || entry);
    }
    reading = false;
  }

  chrome.devtools.network.onRequestFinished.addListener((entry) => {
    waiting.push(entry);
    clearTimeout(timer);
    if (mayLackCookies(entry)) timer = setTimeout(release, REDIRECT_WAIT_MS);
    else release();
  });

  // This page loads a moment after DevTools opens. What finished in between is still in the log.
  readLog().then((entries) => {
    const heard = new Set(waiting.map(identity));
    waiting.unshift(...entries.filter((entry) => entry.response.status > 0 && !heard.has(identity(entry))));
    reading = false;
    release();
  });
}
