// Gets the compiled module from the devtools page to the panel, by putting it on the panel's window.
// That fails in a private Firefox window, where the two pages differ in origin, and when the
// panel was loaded anew and the devtools page not told. The panel then compiles for itself.
import { compile } from "./module.js";
import { isFirefox } from "./privileged.js";

const PATIENCE_MS = 1000;

/**
 * Runs in the devtools page.
 * @param {chrome.devtools.panels.ExtensionPanel} panel
 * @param {Promise<WebAssembly.Module>} module
 */
export function offer(panel, module) {
  panel.onShown.addListener((shown) => {
    try {
      shown.cookieClashModule = module;
      shown.dispatchEvent(new Event("shown"));
    } catch {
      // The window is of another origin, or gone.
    }
  });
}

/** @returns {Promise<WebAssembly.Module>} Runs in the panel. */
export const receive = () =>
  window.cookieClashModule ??
  new Promise((resolve) => {
    const unreachable = isFirefox && chrome.extension.inIncognitoContext;
    const timer = setTimeout(() => resolve(compile()), unreachable ? 0 : PATIENCE_MS);
    addEventListener("shown", () => {
      clearTimeout(timer);
      if (window.cookieClashModule) resolve(window.cookieClashModule);
    }, { once: true });
  });
