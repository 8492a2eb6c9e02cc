// The least that any extension which reads cookie headers must do. It hears of nothing.
chrome.webRequest.onSendHeaders.addListener(() => {}, { urls: ["*://never.invalid/*"] }, ["requestHeaders", "extraHeaders"]);
