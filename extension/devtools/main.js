// This page lives from the moment DevTools opens, long before the panel may be shown.
import { offer } from "../shared/handover.js";
import { compile } from "../shared/module.js";
import { isFirefox } from "../shared/privileged.js";
import { inspect, reportCalls } from "./inspect.js";
import { rehearse } from "./rehearsal.js";

const module = compile();
// The panel says so if the module is missing.
module.then(rehearse).catch(() => {});
if (!isFirefox) reportCalls();

/** The panel must appear even if the background never answers. */
const PATIENCE_MS = 2000;

// Whoever sees the panel's tab can rely on the page being recorded.
await Promise.race([inspect(), new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
chrome.devtools.panels.create("Cookie Clash", "/extension/icons/32.png", "/panel/panel.html", (panel) => offer(panel, module));
