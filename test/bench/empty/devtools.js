chrome.devtools.panels.create("Empty", "", "panel.html");
// What DevTools spends on reporting requests to anyone at all.
chrome.devtools.network.onRequestFinished.addListener(() => {});
