// Asks the browser for the first snapshot while the module is still starting.

/** @type {Map<string, Promise<unknown>>} By method and arguments. */
const answers = new Map();

/**
 * The site is a guess, and the answers to a wrong one go unused.
 * @param {Record<string, (...args: any[]) => unknown>} methods
 * @param {{ page: string, storeId: string }} place
 */
export function ask(methods, { page, storeId }) {
  const site = new URL(page).hostname.split(".").slice(-2).join(".");
  const calls = { readCookies: [{ id: storeId, firstPartyDomain: "" }, [site]], readSession: [storeId], readSettings: [], hasAccess: [site] };
  for (const [method, args] of Object.entries(calls)) {
    const answer = Promise.resolve(methods[method](...args));
    // An error matters only if the answer is taken.
    answer.catch(() => {});
    answers.set(method + JSON.stringify(args), answer);
  }
}

/** Any news outdates the answers. */
export const drop = () => answers.clear();

/**
 * @param {string} method
 * @param {string} args A JSON array.
 */
export function take(method, args) {
  const answer = answers.get(method + args);
  answers.delete(method + args);
  // This call ends the first snapshot. A change must never be checked against an early answer.
  if (method === "readCookies") drop();
  return answer;
}
