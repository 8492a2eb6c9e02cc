// Runs in the full view, and does what a user does there.
window.soak = (() => {
  const buttons = 'button:is([data-action="purge"], [data-action="find"], [data-action="repeat"])';
  const find = (selector) => document.querySelector(selector);
  const text = (selector) => find(selector)?.textContent ?? "";

  /** Settles at the first drawing after which the condition holds. */
  const until = (what, holds) =>
    new Promise((resolve, reject) => {
      const giveUp = () => reject(new Error(`gave up waiting for ${what}; the panel shows: ${document.body.innerText}`));
      const timer = setTimeout(() => finish(giveUp), window.soakPatience);
      const observer = new MutationObserver(() => holds() && finish(resolve));
      function finish(settle) {
        clearTimeout(timer);
        observer.disconnect();
        settle();
      }
      observer.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
      if (holds()) finish(resolve);
    });

  function show(tab) {
    find(`[data-action="show-${tab}"]`).click();
    return until(`the ${tab} tab`, () => find(`main#${tab}`));
  }

  // No wait looks at the button or its basis, so none can hide a wrong one.
  async function viewAfter(lastRequest) {
    const first = find("main").id;
    await show("traffic");
    // Requests are recorded in order, so the last one vouches for the rest.
    await until("the last request", () => text("#exchanges").includes(lastRequest));
    await show(first);
    return view();
  }

  function view() {
    return [...document.querySelectorAll(buttons)].map(({ dataset }) => dataset.basis ?? dataset.action);
  }

  const shows = (selectors) => selectors.every((selector) => find(selector)?.checkVisibility());

  async function look(site, cookies, lastRequest) {
    const isCounted = () => text('[data-action="show-cookies"]').endsWith(` ${cookies}`);
    await until("the site's cookies", () => text("main").includes(site) && isCounted());
    return lastRequest ? viewAfter(lastRequest) : view();
  }

  async function watch(site, isWatched) {
    const box = find('[data-action="watch"]');
    if (box.checked !== isWatched) throw new Error(`${site} is not watched as planned`);
    if (isWatched) return view();
    const stored = new Promise((resolve) => {
      chrome.storage.local.onChanged.addListener(function once() {
        chrome.storage.local.onChanged.removeListener(once);
        resolve();
      });
    });
    box.click();
    await stored;
    // The background answers only after it has heard of the change.
    await chrome.runtime.sendMessage({ method: "readJournal", args: ["", 0, 0] });
    return viewAfter("");
  }

  function conflictsAround(element) {
    const conflict = element.parentElement.closest("[data-conflict]");
    return conflict ? [conflict.dataset.conflict, ...conflictsAround(conflict)] : [];
  }

  async function press(selector) {
    // The last notice goes first, since this press may end with the same words.
    find('#notice [data-action="dismiss"]')?.click();
    await until("the last notice to go", () => !text("#notice") && !find(selector)?.disabled);
    const button = find(selector);
    if (!button) return {};
    const shown = { offer: button.parentElement.textContent, shownWith: conflictsAround(button) };
    button.click();
    await until(`what came of ${selector}`, () => text("#notice") && !find('[aria-busy="true"]'));
    return { ...shown, notice: text("#notice") };
  }

  return { look, watch, shows, press };
})();
