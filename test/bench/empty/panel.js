const cookies = await chrome.cookies.getAll({ domain: "example.com", partitionKey: {} });
document.body.textContent = `${cookies.length} cookies`;

export {};
