// The extension API calls that the panel needs, each for one tab's cookie store.

/** Past this many sites, one unfiltered read is cheaper than a read for each. */
const FEW_SITES = 3;

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

export const privileged = {
  /** @param {number} tabId */
  async locate(tabId) {
    const [tab, stores] = await Promise.all([chrome.tabs.get(tabId), chrome.cookies.getAllCookieStores()]);
    const store = stores.find(({ tabIds }) => tabIds.includes(tabId));
    // Falling back to the default store would show, and delete, another profile's cookies.
    if (!store) throw new Error("this tab's cookie store is closed to the extension; for a private window, allow it there in the extension's settings");
    return { page: tab.url ?? "", store: store.id };
  },

  /** @param {string} site */
  hasAccess(site) {
    const host = /^\[|\.\d+$/.test(site) ? site : `*.${site}`;
    return chrome.permissions.contains({ origins: [`http://${host}/*`, `https://${host}/*`] });
  },

  /**
   * @param {string} storeId
   * @param {string[]} sites
   */
  async readCookies(storeId, sites) {
    // Without an empty partitionKey the browser hides partitioned cookies.
    const everywhere = { storeId, partitionKey: {} };
    if (sites.length > FEW_SITES) {
      const all = await chrome.cookies.getAll(everywhere);
      return all.filter(({ domain }) => sites.some((site) => domain === site || domain.endsWith(`.${site}`)));
    }
    return (await Promise.all(sites.map((domain) => chrome.cookies.getAll({ ...everywhere, domain })))).flat();
  },

  /**
   * Gives an error message, or "", for each write.
   * @param {string} storeId
   * @param {chrome.cookies.SetDetails[]} writes
   */
  writeCookies(storeId, writes) {
    const write = async (/** @type {chrome.cookies.SetDetails} */ details) => chrome.cookies.set({ ...details, storeId });
    return Promise.all(writes.map((details) => write(details).then(() => "", messageOf)));
  },

  /** @param {string} storeId */
  async readSession(storeId) {
    const prefix = `${storeId}/`;
    const entries = Object.entries(await chrome.storage.session.get(null)).filter(([key]) => key.startsWith(prefix));
    return Object.fromEntries(entries.map(([key, value]) => [key.slice(prefix.length), String(value)]));
  },

  /**
   * @param {string} storeId
   * @param {string} key
   * @param {string} value
   */
  writeSession(storeId, key, value) {
    const name = `${storeId}/${key}`;
    return value ? chrome.storage.session.set({ [name]: value }) : chrome.storage.session.remove(name);
  },
};

/**
 * @typedef {object} BrowserEvent
 * @property {string} [store] The store whose cookie changed.
 * @property {string} [domain] That cookie's domain.
 * @property {number} [tabId] A tab that navigated.
 * @property {boolean} [storage] Stored data changed.
 * @property {boolean} [everything] Anything may have changed.
 */

/** @param {(event: BrowserEvent) => void} report */
export function watch(report) {
  chrome.cookies.onChanged.addListener(({ cookie }) => report({ store: cookie.storeId, domain: cookie.domain }));
  chrome.tabs.onUpdated.addListener((tabId) => report({ tabId }));
  chrome.storage.onChanged.addListener(() => report({ storage: true }));
  chrome.permissions.onAdded.addListener(() => report({ everything: true }));
  chrome.permissions.onRemoved.addListener(() => report({ everything: true }));
}
