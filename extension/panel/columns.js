// Lets the pointer drag a column's edge, and applies the widths that the module draws.

/** @param {EventTarget | null} target */
const gripOf = (target) => (target instanceof HTMLInputElement && target.matches(".grip") ? target : null);

/** @param {HTMLInputElement} grip */
const widthAt = (grip) => grip.parentElement?.offsetWidth ?? 0;

// The page's policy forbids a style attribute, but not a style that a script sets.
function applyWidths() {
  const table = document.getElementById("list")?.querySelector("table");
  if (!table) return;
  document.documentElement.style.setProperty("--columns", table.dataset.columns ?? "");
  document.documentElement.style.setProperty("--table-width", table.dataset.width ?? "");
}
new MutationObserver(applyWidths).observe(document, { subtree: true, childList: true, attributeFilter: ["data-columns"] });

// Only the browser knows how wide a stretched column is, and the arrow keys must start from there.
document.addEventListener("focusin", ({ target }) => {
  const grip = gripOf(target);
  if (grip) grip.valueAsNumber = widthAt(grip);
});

document.addEventListener("pointerdown", (down) => {
  const grip = gripOf(down.target);
  if (!grip || down.button !== 0) return;
  const offset = widthAt(grip) - down.clientX;
  /** @param {PointerEvent} move */
  const follow = (move) => {
    grip.valueAsNumber = offset + move.clientX;
    grip.dispatchEvent(new Event("input"));
  };
  // The slider's own dragging would map its few pixels to its whole range.
  down.preventDefault();
  grip.setPointerCapture(down.pointerId);
  grip.addEventListener("pointermove", follow);
  grip.addEventListener("lostpointercapture", () => grip.removeEventListener("pointermove", follow), { once: true });
});
