// Stopwatches that run inside a panel. Each gives milliseconds.

/** @returns {Promise<number>} The time at which the next frame has been drawn. */
function drawn() {
  return new Promise((resolve) => {
    const channel = new MessageChannel();
    channel.port1.onmessage = () => resolve(performance.now());
    requestAnimationFrame(() => channel.port2.postMessage(null));
  });
}

/**
 * @param {() => unknown} holds
 * @returns {Promise<number>} The time at which the page first showed a condition.
 */
function shown(holds) {
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!holds()) return;
      observer.disconnect();
      resolve(drawn());
    });
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
  });
}

/**
 * @param {string} type
 * @returns {Promise<number>} The time of the next input event, as the browser stamped it.
 */
const input = (type) => new Promise((resolve) => addEventListener(type, (event) => resolve(event.timeStamp), { once: true, capture: true }));

const site = { domain: "example.com", partitionKey: {} };

const probe = {
  /** @param {string} value */
  async change(value) {
    const done = shown(() => document.querySelector("tbody")?.textContent?.includes(value));
    const start = performance.now();
    await chrome.cookies.set({ url: "https://app.example.com/", name: "own0", value });
    return (await done) - start;
  },

  /** @param {number} rows How many the table will have after the next key. */
  async key(rows) {
    const [start, end] = await Promise.all([input("keydown"), shown(() => document.querySelectorAll("tbody tr").length === rows)]);
    return end - start;
  },

  /** @param {string} text What the page will say after the next click. */
  async click(text) {
    const [start, end] = await Promise.all([input("click"), shown(() => document.body.textContent?.includes(text))]);
    return end - start;
  },

  /** What any checked purge must do: read, delete, read again, and say so. */
  async barePurge() {
    const start = performance.now();
    const before = await chrome.cookies.getAll(site);
    await Promise.all(before.filter(({ hostOnly }) => !hostOnly).map(({ name, domain, path }) =>
      chrome.cookies.set({ url: "https://app.example.com/", name, domain, path, value: "", expirationDate: 1 })));
    const after = await chrome.cookies.getAll(site);
    document.body.textContent = `Deleted ${before.length - after.length} cookies`;
    return (await drawn()) - start;
  },
};

Object.assign(window, { probe });
