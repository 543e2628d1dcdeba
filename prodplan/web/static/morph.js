"use strict";

// Makes the children of `old` like those of `fresh`, touching only what differs, so that the focus, a
// slider in the hand and a half-typed figure all survive a new answer.
function morph(old, fresh) {
  const wanted = Array.from(fresh.childNodes);
  let node = old.firstChild;
  for (const next of wanted) {
    const known = next.id && Array.from(old.children).find((child) => child.id === next.id);
    while (known && node !== known && node && node.compareDocumentPosition(known) & Node.DOCUMENT_POSITION_FOLLOWING) {
      node = removeAndStep(node);
    }
    if (node && node.nodeName === next.nodeName && (node.id ?? "") === (next.id ?? "")) {
      morphNode(node, next);
      node = node.nextSibling;
    } else {
      old.insertBefore(next, node);
    }
  }
  while (node) node = removeAndStep(node);
}

function removeAndStep(node) {
  const following = node.nextSibling;
  node.remove();
  return following;
}

function morphNode(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeType !== Node.ELEMENT_NODE) {
    old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  morph(old, fresh);
}
