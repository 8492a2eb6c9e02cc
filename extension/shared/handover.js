// Gets the compiled module and the recorded traffic from the devtools page to the panel.
// Both are put on the panel's window where that is possible. It is not in a private Firefox
// window, where the two pages differ in origin, nor when the panel was loaded anew and the
// devtools page not told. The panel then compiles for itself and reads the traffic over a port.
import { compile } from "./module.js";
import { isFirefox } from "./privileged.js";
import { isOwnPage } from "./relay.js";

const PATIENCE_MS = 1000;

/** @typedef {import("../devtools/recorder.js").Recorder} Recorder */

const portName = () => `traffic/${chrome.devtools.inspectedWindow.tabId}`;

/**
 * Runs in the devtools page.
 * @param {chrome.devtools.panels.ExtensionPanel} panel
 * @param {Promise<WebAssembly.Module>} module
 * @param {Recorder} recorder
 */
export function offer(panel, module, recorder) {
  panel.onShown.addListener((shown) => {
    const announce = () => {
      try {
        [shown.cookieClashModule, shown.cookieClashRecorder] = [module, recorder];
        return shown.dispatchEvent(new Event("recorded"));
      } catch {
        // The window is of another origin, or gone.
        return false;
      }
    };
    if (announce()) recorder.attach(announce);
  });
  chrome.runtime.onConnect.addListener((port) => {
    if (port.name === portName() && isOwnPage(port.sender)) serve(port, recorder);
  });
}

/**
 * @param {chrome.runtime.Port} port
 * @param {Recorder} recorder
 */
function serve(port, recorder) {
  // One announcement between two reads is enough.
  let silent = false;
  port.onDisconnect.addListener(() => (silent = true));
  port.onMessage.addListener(({ after, allCalled }) => {
    silent = false;
    port.postMessage({ batch: recorder.read(after, allCalled) });
  });
  recorder.attach(() => {
    if (!silent) port.postMessage({});
    silent = true;
  });
}

function connect() {
  const port = chrome.runtime.connect({ name: portName() });
  /** @type {((batch?: TrafficBatch) => void)[]} */
  const waiting = [];
  /** @type {NonNullable<Window["cookieClashRecorder"]>} */
  const remote = {
    read: (after, allCalled) =>
      new Promise((resolve) => {
        port.postMessage({ after, allCalled });
        waiting.push(resolve);
      }),
  };
  port.onMessage.addListener(({ batch }) => {
    if (batch) return waiting.shift()?.(batch);
    window.cookieClashRecorder ??= remote;
    dispatchEvent(new Event("recorded"));
  });
  port.onDisconnect.addListener(() => {
    if (window.cookieClashRecorder === remote) delete window.cookieClashRecorder;
    waiting.splice(0).forEach((resolve) => resolve());
  });
}

/** @returns {Promise<WebAssembly.Module>} Runs in the panel. */
export const receive = () =>
  window.cookieClashModule ??
  new Promise((resolve) => {
    const unreachable = isFirefox && chrome.extension.inIncognitoContext;
    const timer = setTimeout(() => {
      connect();
      resolve(compile());
    }, unreachable ? 0 : PATIENCE_MS);
    addEventListener("recorded", () => {
      clearTimeout(timer);
      if (window.cookieClashModule) resolve(window.cookieClashModule);
    }, { once: true });
  });
