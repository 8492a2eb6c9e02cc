/**
 * True for Chromium's and Firefox's private cookie stores, and for the storage keys that begin with their names.
 * @param {string} store
 */
export const isPrivate = (store) => /^(1($|\/)|firefox-private)/.test(store);

/** Reading every value just for the keys would copy the whole journal, but Firefox before 143 has no other way. */
export const sessionKeys = async () => (await chrome.storage.session.getKeys?.()) ?? Object.keys(await chrome.storage.session.get(null));
