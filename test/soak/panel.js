// Runs in the full view, and does what a user does there.
window.soak = (() => {
  const find = (selector) => document.querySelector(selector);
  const text = (selector) => find(selector)?.textContent ?? "";

  /** Settles at the first drawing after which the condition holds. */
  const until = (what, patience, holds) =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => finish(() => reject(new Error(`gave up waiting for ${what}; the panel shows: ${document.body.innerText}`))), patience);
      const observer = new MutationObserver(() => holds() && finish(resolve));
      function finish(settle) {
        clearTimeout(timer);
        observer.disconnect();
        settle();
      }
      observer.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
      if (holds()) finish(resolve);
    });

  function show(tab, patience) {
    find(`[data-action="show-${tab}"]`).click();
    return until(`the ${tab} tab`, patience, () => find(`main#${tab}`));
  }

  // No wait looks at the button or its basis, so none can hide a wrong one.
  async function catchUp({ site, cookies, lastRequest, patience }) {
    await until("the site's cookies", patience, () => text("main").includes(site) && text('[data-action="show-cookies"]').endsWith(` ${cookies}`));
    if (find('[data-action="watch"]').checked !== Boolean(lastRequest)) throw new Error("the site is not watched as planned");
    if (!lastRequest) return;
    // Requests are recorded in order, so the last one vouches for the rest.
    const first = find("main").id;
    await show("traffic", patience);
    await until("the last request", patience, () => text("#exchanges").includes(lastRequest));
    await show(first, patience);
  }

  return async function purge(plan) {
    await catchUp(plan);
    const button = find('button[data-action="purge"]');
    if (!button) return {};
    const [basis, offer, before] = [button.dataset.basis, button.parentElement.textContent, text("#notice")];
    button.click();
    await until("the purge", plan.patience, () => !find('[aria-busy="true"]') && !["", before].includes(text("#notice")));
    return { basis, offer, notice: text("#notice"), tries: [...document.querySelectorAll(".tries tbody tr")].map((row) => row.innerText) };
  };
})();
