// The benchmark opens the popup from here.
chrome.runtime.onInstalled.addListener(() => {});
