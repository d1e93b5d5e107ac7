// Users' text enters the page only as text nodes and properties, never as markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, { style, ...properties } = {}, children = []) {
  const node = Object.assign(document.createElement(tag), properties);
  Object.assign(node.style, style);
  for (const child of children) node.append(child);
  return node;
}

export function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export const note = (text) => element("p", { className: "note capital" }, [text]);

export const tableRow = (cells, properties = {}, tag = "td") =>
  element(
    "tr",
    properties,
    cells.map((cell) => element(tag, {}, [cell])),
  );

export const plainTable = (rows) =>
  element(
    "table",
    {},
    rows.map((cells) => tableRow(cells)),
  );

// A section with nothing in it stays hidden.
export function section(id, children) {
  byId(id).append(...children);
  byId(id).hidden = children.length === 0;
}
