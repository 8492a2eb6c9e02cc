// Collects the addresses that the inspected page requests.

const KEPT = 1000;

/** Runs in the inspected page, to learn what it called before DevTools opened. */
const EARLIER_ORIGINS = `[...new Set(performance.getEntriesByType("resource").map((e) => e.name.split("/", 3).join("/")))]`;

export class Recorder {
  /** @type {Set<string>} */
  #called = new Set();
  /** @type {Window | undefined} */
  #panel;

  constructor() {
    chrome.devtools.network.onNavigated.addListener(() => {
      this.#called.clear();
      this.#announce();
    });
    chrome.devtools.network.onRequestFinished.addListener((entry) => this.#add(entry.request.url));
  }

  /** @param {Window} panel */
  attach(panel) {
    this.#panel = panel;
    panel.cookieClashRecorder = this;
    chrome.devtools.inspectedWindow.eval(EARLIER_ORIGINS, (origins) => {
      if (Array.isArray(origins)) origins.forEach((origin) => this.#add(String(origin)));
    });
    this.#announce();
  }

  /** Hands over what has been collected, and forgets it. */
  drain() {
    const called = [...this.#called];
    this.#called.clear();
    return { called };
  }

  /** @param {string} url */
  #add(url) {
    if (this.#called.size < KEPT) this.#called.add(url.split("/", 3).join("/").slice(0, 300));
    this.#announce();
  }

  #announce() {
    this.#panel?.dispatchEvent(new Event("recorded"));
  }
}
