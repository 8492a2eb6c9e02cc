// The one way from Go to the browser. The other half is wasm/call.go.
import { messageOf } from "./privileged.js";

/**
 * Settles with the result as JSON.
 * @param {string} method
 * @param {() => unknown} run
 */
export async function answer(method, run) {
  try {
    const result = await run();
    // The journal is JSON already.
    return method === "readJournal" ? result : JSON.stringify(result ?? null);
  } catch (error) {
    throw new Error(messageOf(error), { cause: error });
  }
}
