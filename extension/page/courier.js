// Runs beside hook.js in the extension's isolated world, and carries its reports to the background.
// The page can forge them, so background/trace.js checks each one.
(() => {
  const [WRITE, UNHOOK] = ["cookie-clash-write", "cookie-clash-unhook"];
  /** These spare the browser a flood of messages. The background has its own bounds. */
  const [MOST_A_SECOND, MOST_CHARACTERS] = [200, 32_000];

  const world = /** @type {{ hasCourier?: boolean }} */ (globalThis);
  if (world.hasCourier) return;
  world.hasCourier = true;
  let [second, count] = [0, 0];

  const unhook = () => void dispatchEvent(new CustomEvent(UNHOOK));

  addEventListener(WRITE, async (event) => {
    const { detail } = /** @type {CustomEvent<unknown>} */ (event);
    const now = Math.floor(Date.now() / 1000);
    [second, count] = [now, now === second ? count + 1 : 1];
    if (typeof detail !== "string" || count > MOST_A_SECOND) return;
    try {
      // A read waits for the write before it, so the jar has that by the time the background looks.
      void document.cookie;
      if ((await chrome.runtime.sendMessage({ traced: detail.slice(0, MOST_CHARACTERS) })) === "unhook") unhook();
    } catch {
      // The extension was reloaded or removed, or the frame has no cookies.
    }
  });
  chrome.runtime.onMessage.addListener((message) => void (message === "unhook" && unhook()));
})();
