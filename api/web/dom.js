// Finding and making elements. Text only ever goes in as text, never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function typed(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`The page has no ${type.name} #${id}`);
  return element;
}

/** @param {string} id */
export function byId(id) {
  return typed(id, HTMLElement);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/**
 * Replaces a table body's rows. Cells are aligned as their column's heading is.
 * @param {string} id
 * @param {string[][]} rows
 */
export function fillTable(id, rows) {
  const body = typed(id, HTMLTableSectionElement);
  const headings = body.closest("table")?.querySelectorAll("th");
  body.replaceChildren();
  for (const texts of rows) {
    const row = body.insertRow();
    for (const [column, text] of texts.entries()) {
      const cell = row.insertCell();
      cell.textContent = text;
      cell.className = headings?.[column].className ?? "";
    }
  }
}
