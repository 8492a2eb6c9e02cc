// Reads the file that the user picked, and saves exports. The other half is wasm/files.go.

/** Long enough for the user to answer a "Save as" dialog. */
const LINK_LIFE_MS = 300_000;

/** @type {File | undefined} */
let picked;
let cancels = 0;

addEventListener(
  "input",
  ({ target }) => {
    if (!(target instanceof HTMLInputElement && target.files?.length)) return;
    picked = target.files[0];
    // Otherwise picking the same file again would be no change, and raise no event.
    target.value = "";
  },
  true,
);

addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.closest("[data-action=file-cancel]")) cancels++;
});

export const files = {
  picked: () => picked,
  cancels: () => cancels,

  /**
   * @param {File} file
   * @param {number} start
   * @param {number} end
   */
  read: async (file, start, end) => new Uint8Array(await file.slice(start, end).arrayBuffer()),

  /**
   * @param {string} name
   * @param {string} text
   */
  async download(name, text) {
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
  },
};
