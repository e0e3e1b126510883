// Build elements. Text always goes in as text, never as markup.

export const byId = (id) => document.getElementById(id);

/** `tag("td.number", { title }, "5 mm")`. Properties are optional; empty children are left out. */
export function tag(selector, ...children) {
  const [name, ...classes] = selector.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes.filter(Boolean));
  if (children[0]?.constructor === Object) Object.assign(element, children.shift());
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(3).filter((child) => child || child === 0));
  return element;
}

export function styled(element, style) {
  Object.assign(element.style, style);
  return element;
}

export function button(label, onclick, properties = {}) {
  return tag("button", { type: "button", onclick, ...properties }, label);
}

/** A name that may break after each underscore or dot. */
export function breakable(name) {
  return name.split(/(?<=[_.])/).flatMap((piece, index) => (index ? [tag("wbr"), piece] : [piece]));
}

/** A model's description, in which backticks set off a name. */
export function withCode(text) {
  return text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? tag("code", piece) : piece));
}

export function textTable(header, rows) {
  const titles = header.map((title) => tag("th", { scope: "col" }, title));
  const lines = rows.map((row) => row.map((cell) => tag("td", cell)));
  const body = lines.map((cells) => tag("tr", cells));
  return tag("div.scrolls", tag("table", tag("thead", tag("tr", titles)), tag("tbody", body)));
}

/** Calls `draw` at most once for each frame of the screen. */
export function eachFrame(draw) {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      draw();
    });
  };
}

export function onResize(element, draw) {
  const measure = () => `${element.clientWidth} ${element.clientHeight}`;
  const later = eachFrame(() => element.isConnected && element.clientWidth && draw());
  let size = measure();
  new ResizeObserver(() => {
    if (measure() !== size) later();
    size = measure();
  }).observe(element);
}
