// Keeps what each watched tab's popup would show, so that it need not wait for its own module.

/** Cookies and tokens expire with no event. */
const FRESH_MS = 30_000;

/** @type {Map<number, string>} */
const popups = new Map();
let timer = 0;

/**
 * @param {number} tab
 * @param {string} drawing
 */
export function keepPopup(tab, drawing) {
  if (popups.size === 0) timer = setTimeout(outdatePopups, FRESH_MS);
  popups.set(tab, drawing);
}

export function outdatePopups() {
  clearTimeout(timer);
  popups.clear();
}

/** @param {number} tab */
export const readPopup = (tab) => popups.get(tab);
