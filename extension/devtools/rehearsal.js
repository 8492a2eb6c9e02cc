// A browser compiles each function of the module on its first call. One run on made-up
// cookies, while the panel is still hidden, gets that done before the user waits for it.
import { loadRuntime, run } from "../shared/module.js";

const cookie = { name: "id", value: "1", path: "/", sameSite: "lax", expirationDate: 4e9 };
const request = {
  type: "main_frame",
  started: 1,
  requestHeaders: [{ name: "Cookie", value: "id=2" }],
  responseHeaders: [{ name: "Date", value: "Thu, 01 Jan 2026 00:00:00 GMT" }, { name: "Set-Cookie", value: "id=1; Max-Age=60" }],
};
const own = { ...cookie, domain: "app.example.com", hostOnly: true };

/** @type {Record<string, unknown>} */
const answers = {
  poll: { page: "https://app.example.com/", storeId: "0", everything: true, timings: [{ address: "https://api.example.com/", type: "fetch" }] },
  readJournal: { entries: [{ change: { cookie: own, at: 2 } }, { url: "https://app.example.com/", request, after: [own] }] },
  readSession: {},
  readSettings: "",
  hasAccess: true,
  readCookies: [own, { ...cookie, domain: ".example.com", value: "2" }],
};

/** Finding fonts is the dearest part of a first layout. These are panel.css's. */
function findFonts() {
  const canvas = document.createElement("canvas").getContext("2d");
  if (!canvas) return;
  for (const family of ["system-ui, sans-serif", 'ui-monospace, menlo, consolas, "DejaVu Sans Mono", monospace']) {
    for (const weight of [400, 500, 600, 700]) {
      for (const size of [10, 11, 12, 13]) {
        canvas.font = `${weight} ${size}px ${family}`;
        canvas.measureText("a·←…✓");
      }
    }
  }
}

/** @param {WebAssembly.Module} module */
export async function rehearse(module) {
  findFonts();
  // The first read of the settings opens their database.
  await Promise.all([loadRuntime(), chrome.storage?.local.get("settings")]);
  const ignore = () => {};
  await new Promise((drawn) => {
    window.cookieClashHost = {
      browser: { call: async (/** @type {string} */ method) => JSON.stringify(answers[method]), onNews: ignore },
      dom: { listen: ignore, paint: drawn, task: async () => {}, frame: () => new Promise(ignore) },
      crashed: drawn,
    };
    run(module).then(drawn, drawn);
  });
}
