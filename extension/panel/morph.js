// Updates the page in place. Elements that stay keep their focus, scroll position and selection.

/** @param {Node} node */
const idOf = (node) => (node instanceof Element ? node.id : "");

/**
 * Children are matched by ID where they have one, and otherwise by position.
 * @param {Element} parent
 * @param {Element} model
 */
export function morphChildren(parent, model) {
  const wantedIds = new Set([...model.children].map(idOf));
  const byId = new Map();
  for (const child of [...parent.children].filter(idOf)) {
    if (wantedIds.has(child.id)) byId.set(child.id, child);
    else child.remove();
  }
  let next = parent.firstChild;
  for (const wanted of [...model.childNodes]) {
    const id = idOf(wanted);
    // Moving an element would blur it, so what stands before it makes way instead.
    while (byId.has(id) && next && !idOf(next)) next = removeAndAdvance(next);
    const kept = id ? byId.get(id) : next && !idOf(next) && next.nodeName === wanted.nodeName && next;
    if (kept && kept === next) next = kept.nextSibling;
    else parent.insertBefore(kept || wanted, next);
    if (kept) morph(kept, wanted);
  }
  while (next) next = removeAndAdvance(next);
}

/** @param {ChildNode} node */
function removeAndAdvance(node) {
  const following = node.nextSibling;
  node.remove();
  return following;
}

/**
 * @param {Node} node
 * @param {Node} model
 */
function morph(node, model) {
  if ((model instanceof Element && model.hasAttribute("data-unchanged")) || node.isEqualNode(model)) return;
  if (!(node instanceof Element && model instanceof Element)) {
    node.nodeValue = model.nodeValue;
    return;
  }
  const value = "value" in model ? model.value : undefined;
  for (const name of new Set([...node.getAttributeNames(), ...model.getAttributeNames()])) {
    const wanted = model.getAttribute(name);
    // The user opens and closes folds, and the module hears of it a moment later.
    if (name === "open" || wanted === node.getAttribute(name)) continue;
    if (wanted === null) node.removeAttribute(name);
    else node.setAttribute(name, wanted);
  }
  morphChildren(node, model);
  if (node instanceof HTMLInputElement) node.checked = node.defaultChecked;
  // A field being typed in may be ahead of the module.
  if (node.matches("input:not([type=checkbox], [type=file]), textarea, select") && node !== document.activeElement) {
    Object.assign(node, { value });
  }
}
