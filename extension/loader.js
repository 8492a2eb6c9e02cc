// Starts the Go module, or says why it cannot run.
import { browser } from "./browser.js";
import { dom } from "./dom.js";
import { files } from "./files.js";

/** Copied from the Go installation by the build, so it may be absent too. */
const GO_LOADER = "./wasm_exec.js";

/**
 * @param {string} headline
 * @param {string} advice
 */
function showFailure(headline, advice) {
  const make = (/** @type {string} */ tag, /** @type {object} */ properties) => Object.assign(document.createElement(tag), properties);
  const message = make("main", { className: "blank" });
  message.append(
    make("h1", { textContent: headline }),
    make("p", { textContent: advice }),
    make("button", { textContent: "Reload the panel", onclick: () => location.reload() }),
  );
  document.body.replaceChildren(message);
}

/** @param {string} theme */
function applyTheme(theme) {
  document.documentElement.dataset.theme = theme;
}

async function start() {
  // In a tab of its own, the page follows the system's theme.
  if (chrome.devtools) {
    applyTheme(chrome.devtools.panels.themeName);
    /** @type {typeof chrome.devtools.panels & { onThemeChanged?: chrome.events.Event<typeof applyTheme> }} */
    const panels = chrome.devtools.panels;
    if (panels.onThemeChanged) panels.onThemeChanged.addListener(applyTheme);
    else panels.setThemeChangeHandler(applyTheme);
  }
  let module;
  try {
    [module] = await Promise.all([WebAssembly.compileStreaming(fetch("/extension/cookieclash.wasm")), import(GO_LOADER)]);
  } catch {
    showFailure("The WebAssembly module is missing.", "Run “make” in the Cookie Clash folder, then reload.");
    return;
  }
  window.cookieClashHost = { browser, dom, files };
  const go = new Go();
  await go.run(await WebAssembly.instantiate(module, go.importObject));
}

start();
