// What the person gave the page, and the requests that follow from it.

/**
 * `text` is set for typed text, and `format` for a file that starts with a format's magic.
 * @typedef {{name: string, body: Blob, text?: string, format?: string}} Source
 * @typedef {{format: string, level: string}} Options An empty level is the server's default.
 * @typedef {"encode" | "decode"} Operation
 */

/** @type {Record<string, string>} */
const MAGICS = {
  89485546: "native",
  "1f8b08": "gzip",
  "0dd0efbe": "postorder",
  efbeadde: "postorder",
  adbbefbe: "postorder",
};

/**
 * @param {File} file
 * @returns {Promise<Source>}
 */
export async function fromFile(file) {
  const start = new Uint8Array(await file.slice(0, 4).arrayBuffer());
  const hex = Array.from(start, (byte) => byte.toString(16).padStart(2, "0")).join("");
  const format = Object.entries(MAGICS).find(([magic]) => hex.startsWith(magic))?.[1];
  return { name: file.name, body: file, format };
}

/**
 * @param {string} text
 * @returns {Source}
 */
export function fromText(text) {
  return { name: "text.txt", body: new Blob([text]), text };
}

/** @param {string} format */
export function takesLevel(format) {
  return format === "native" || format === "gzip";
}

/**
 * preorder and counts have no magic, so any file may be one if the person says so.
 * @param {Source} source
 * @param {string} format
 */
export function canDecode(source, format) {
  const hasNoMagic = format === "preorder" || format === "counts";
  return source.format !== undefined || (hasNoMagic && source.text === undefined);
}

/**
 * @param {Source} source
 * @param {Operation} operation
 * @param {Options} options
 */
export function targetOf(source, operation, { format, level }) {
  const isImplied = operation === "encode" ? format === "native" : source.format !== undefined;
  const query = new URLSearchParams(isImplied ? {} : { format });
  if (operation === "encode" && level && takesLevel(format)) query.set("level", level);
  return [operation, `${query}`].filter(Boolean).join("?");
}

/**
 * @param {Source} source
 * @param {Operation} operation
 * @param {string} format
 */
export function resultName({ name }, operation, format) {
  if (operation === "encode") return name + (format === "gzip" ? ".gz" : ".huff");
  return /^(.+)\.(huff|gz)$/is.exec(name)?.[1] ?? `${name}.decoded`;
}

/** @param {string} word */
function quoted(word) {
  return /^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * @param {Source} source
 * @param {Operation} operation
 * @param {Options} options
 * @param {boolean} needsToken
 */
export function curlCommand(source, operation, options, needsToken) {
  const url = new URL(targetOf(source, operation, options), document.baseURI).href;
  /** @param {string} name */
  const path = (name) => quoted(name.startsWith("-") ? `./${name}` : name);
  const isShortText = source.text !== undefined && source.text.length <= 200;
  return [
    isShortText && `printf %s ${quoted(source.text ?? "")} |`,
    "curl -f",
    // curl reads brackets and braces as patterns unless told not to.
    /[[\]{}]/.test(source.name + url) && "-g",
    needsToken && '-H "Authorization: Bearer $TOKEN"',
    `-T ${isShortText ? "-" : path(source.name)} ${quoted(url)}`,
    `-o ${path(resultName(source, operation, options.format))}`,
  ]
    .filter(Boolean)
    .join(" ");
}
