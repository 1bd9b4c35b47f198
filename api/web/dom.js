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
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {{className?: string, href?: string}} properties
 * @param {(Node | string)[]} children
 */
export function html(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties).append(...children);
  return element;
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
 * `text` with a quiet remark after it.
 * @param {string} text
 * @param {string} remark
 */
export function withRemark(text, remark) {
  const both = new DocumentFragment();
  both.append(`${text} `, html("small", {}, remark));
  return both;
}

/**
 * Replaces a table body's rows. Cells are aligned as their column's heading is.
 * @param {string} id
 * @param {(Node | string)[][]} rows
 */
export function fillTable(id, rows) {
  const body = typed(id, HTMLTableSectionElement);
  const headings = body.closest("table")?.querySelectorAll("th");
  body.replaceChildren();
  for (const contents of rows) {
    const row = body.insertRow();
    for (const [column, content] of contents.entries()) {
      const cell = row.insertCell();
      cell.append(content);
      cell.className = headings?.[column].className ?? "";
    }
  }
}
