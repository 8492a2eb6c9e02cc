// Hands text to the user, outside the panel.

/**
 * DevTools denies its panels navigator.clipboard, but not the older command.
 * @param {string} text
 */
export function copy(text) {
  let supplied = false;
  const supply = (/** @type {ClipboardEvent} */ event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    supplied = true;
  };
  document.addEventListener("copy", supply);
  const allowed = document.execCommand("copy");
  document.removeEventListener("copy", supply);
  if (!allowed || !supplied) throw new Error("the browser refused");
}
