"use strict";
// Makes elements. Children that are strings become text nodes, so the user's text is never markup.

const byId = (id) => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function show(element, children) {
  element.replaceChildren();
  fill(element, {}, children);
}

const clip = (text, length) => (text.length > length ? text.slice(0, length - 1) + "\u2026" : text);

// An arrow from `a` to `b`, bent through the control point `via`.
function arrow(a, b, attributes, via = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }) {
  const degrees = (Math.atan2(b.y - via.y, b.x - via.x) * 180) / Math.PI;
  return svg(
    "g",
    attributes,
    svg("path", { class: "shaft", d: `M${a.x},${a.y} Q${via.x},${via.y} ${b.x},${b.y}` }),
    svg("path", {
      class: "tip",
      d: "M0,0 l-7,-3.5 v7 z",
      transform: `translate(${b.x},${b.y}) rotate(${degrees})`,
    }),
  );
}

// Scrolls a panel, and not the page, so that `element` shows.
function reveal(panel, element) {
  if (!element) return;
  const top = element.getBoundingClientRect().top - panel.getBoundingClientRect().top;
  if (top < 0 || top + element.offsetHeight > panel.clientHeight)
    panel.scrollTop += top - panel.clientHeight / 2;
}
