// This page lives from the moment DevTools opens, so it records traffic for a
// panel that may be shown much later.
import { offer } from "../shared/handover.js";
import { compile } from "../shared/module.js";
import { Recorder } from "./recorder.js";
import { rehearse } from "./rehearsal.js";

const recorder = new Recorder();
const module = compile();
// The panel says so if the module is missing.
module.then(rehearse).catch(() => {});

chrome.devtools.panels.create("Cookie Clash", "/extension/icons/32.png", "/panel/panel.html", (panel) => offer(panel, module, recorder));
