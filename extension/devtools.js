// This page lives from the moment DevTools opens, so it records traffic for a
// panel that may be shown much later.
import { Recorder } from "./recorder.js";

const recorder = new Recorder();

chrome.devtools.panels.create("Cookie Clash", "/extension/icons/32.png", "/panel/panel.html", (panel) => {
  panel.onShown.addListener((shown) => recorder.attach(shown));
});
