// Building elements. Text only ever enters the page as text nodes, never as markup.

export const isPhone = matchMedia("(max-width: 40rem)");

export const $ = (selector) => document.querySelector(selector);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return element;
}

export const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export function replace(element, ...children) {
  element.replaceChildren();
  fill(element, {}, children);
}

export const range = (count) => [...Array(count).keys()];

/** An exact count, which may come as text, with its thousands set apart. */
export const grouped = (count) => BigInt(count).toLocaleString("en");

export const counted = (count, noun) =>
  `${grouped(count)} ${noun}${Number(count) === 1 ? "" : "s"}`;

/** A product of variables, in running text. */
export function monomial(variables) {
  const factors = variables.map((i) => [html("i", {}, "x"), html("sub", {}, i)]);
  return html("span", { class: "maths" }, factors.length ? factors : "1");
}

/** The same in a drawing. Each factor is an x with one index, or with several to save room. */
export function formula(factors, attributes = {}) {
  const parts = factors.map((index, k) => [
    svg("tspan", { class: "variable", dy: k ? -3 : 0 }, "x"),
    svg("tspan", { dy: 3, "font-size": "74%" }, index),
  ]);
  const text = svg("text", attributes, parts.length ? parts : "1");
  text.classList.add("formula");
  return text;
}

/** Show a message at the top of the page, or none. */
export function complain(message = "") {
  $("#error").textContent = message;
  $("#error").hidden = !message;
}
