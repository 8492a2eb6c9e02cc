// Bounds what the pages of one tab may report.

const PERIOD_MS = 10_000;

/** @param {number} most Gives a function that counts a tab's report, and says whether it is within so many a period. */
export function rateLimit(most) {
  /** @type {Map<number, number>} */
  const counts = new Map();
  let periodStart = 0;
  return (/** @type {number} */ tab) => {
    if (Date.now() - periodStart > PERIOD_MS) {
      periodStart = Date.now();
      counts.clear();
    }
    const count = (counts.get(tab) ?? 0) + 1;
    counts.set(tab, count);
    return count <= most;
  };
}
