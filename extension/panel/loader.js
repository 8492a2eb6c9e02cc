// Starts the Go module, or says why it cannot run.
import { browser } from "./browser.js";
import { dom } from "./dom.js";
import { showFailure } from "./failure.js";
import { files } from "./files.js";
import { receive } from "../shared/handover.js";
import { compile, loadRuntime, run } from "../shared/module.js";
import { followTheme } from "./theme.js";

/** @param {() => Promise<WebAssembly.Module>} getModule */
async function start(getModule) {
  let module;
  try {
    [module] = await Promise.all([getModule(), loadRuntime(), asked]);
  } catch {
    showFailure("The WebAssembly module is missing.", "Run “make” in the Cookie Clash folder, then close and reopen this panel.");
    return;
  }
  const cause = await new Promise((crashed) => {
    window.cookieClashHost = { role: document.documentElement.dataset.role, browser, dom, files, crashed };
    run(module).then(() => crashed("The program ended."), (error) => crashed(String(error)));
  });
  browser.onNews(() => {});
  dom.listen(() => {});
  showFailure(
    "Cookie Clash stopped on an internal error.",
    "A change that was under way may be partly done. Restart to see the cookies as they are now; Undo is kept.",
    { cause, restart: () => start(async () => module) },
  );
}

// Outside DevTools, the page follows the system's theme.
if (chrome.devtools) followTheme();
// The module meets any error again, and reports it.
const asked = browser.readAhead().catch(() => {});
start(chrome.devtools ? receive : compile);
