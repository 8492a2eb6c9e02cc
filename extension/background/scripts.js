// What it takes to put a script into a site's pages, and into no others.
import { hostOf } from "./watched.js";

/** @param {string} site The lists are stored text, and one bad pattern fails a whole registration. */
export const isHost = (site) => !site.includes("*") && hostOf(`http://${site}`) === site;

/** @param {string} site An IP address or a single label has no subdomains. */
export const patternOf = (site) => `*://${/\.[^.]*[^.\d]\d*$/.test(site) ? "*." : ""}${site}/*`;

/** @param {string} prefix */
export const registeredIds = async (prefix) =>
  (await chrome.scripting.getRegisteredContentScripts()).map(({ id }) => id).filter((id) => id.startsWith(prefix));

/**
 * Naming the document, where the browser can, keeps a script out of a page that has just replaced it.
 * @param {number} tabId
 * @param {{ frameId: number, documentId?: string }} frame
 */
export const targetOf = (tabId, { frameId, documentId }) =>
  (documentId ? { tabId, documentIds: [documentId] } : { tabId, frameIds: [frameId] });

/** @param {number} tabId Lists its frames with their hosts. A blank one has the host of its parent. */
export async function framesIn(tabId) {
  const frames = (await chrome.webNavigation.getAllFrames({ tabId })) ?? [];
  /** @type {(frame?: (typeof frames)[number]) => string} */
  const hostIn = (frame) =>
    frame?.url.startsWith("about:") ? hostIn(frames.find(({ frameId }) => frameId === frame.parentFrameId)) : hostOf(frame?.url);
  return frames.map((frame) => ({ ...frame, host: hostIn(frame) }));
}
