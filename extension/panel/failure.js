// The one view that is not drawn by the Go module, for when that cannot run.

/**
 * @param {string} tag
 * @param {object} properties
 */
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

/**
 * @param {string} headline
 * @param {string} advice
 * @param {{ cause: string, restart: () => void }} [crash]
 */
export function showFailure(headline, advice, crash) {
  const message = make("div", { className: "blank", role: "alert" });
  message.append(make("h1", { textContent: headline }), make("p", { textContent: advice }));
  // With an ID that the module never draws, all of this goes at its next drawing.
  const view = make("main", { id: "failure" });
  view.append(message);
  document.body.replaceChildren(view);
  delete document.body.dataset.ready;
  if (!crash) return;
  const button = make("button", { textContent: "Restart", className: "primary" });
  button.addEventListener("click", crash.restart, { once: true });
  message.append(button, make("code", { className: "dim", textContent: crash.cause }));
  button.focus();
}
