// What the person gave the page, and the requests that follow from it.

import { curl, quoted } from "./curl.js";
import { FORMATS, formatByMagic, formatBySuffix, guessFormat, HEAD_BYTES } from "./formats.js";
import { size } from "./labels.js";

/**
 * `text` is set for typed text. A file may have a `format`, by its magic, or else a `guess`.
 * @typedef {{name: string, body: Blob, text?: string, format?: string, guess?: string}} Source
 * @typedef {{format: string, level?: number, dictionary: string}} Options
 * @typedef {"encode" | "decode"} Operation
 */

/**
 * @param {File} file
 * @returns {Promise<Source>}
 */
export async function fromFile(file) {
  const start = await file
    .slice(0, HEAD_BYTES)
    .arrayBuffer()
    .catch(() => {
      throw new Error(`${file.name} cannot be read. Is it a folder, or a file that has changed?`);
    });
  const head = new Uint8Array(start);
  const format = formatByMagic(head);
  const guess = format ? undefined : guessFormat(file, head);
  return { name: file.name, body: file, format, guess };
}

/**
 * @param {string} text
 * @returns {Source}
 */
export function fromText(text) {
  return { name: "text.txt", body: new Blob([text]), text };
}

/** @param {Source} source */
export function describe({ name, body, text, format, guess }) {
  const start = `${text === undefined ? name : "Text"}, ${size(body.size)}.`;
  if (format) return `${start} It is compressed (${format}): press Decompress.`;
  if (!guess) return body.size === 0 ? `${start} It is empty, so it has no analysis.` : start;
  return FORMATS[guess].magics
    ? `${start} It is named as a ${guess} file, but does not start as one. It may be damaged.`
    : `${start} It may be compressed (${guess}): press Decompress to try.`;
}

/**
 * The format in which the source would be decoded, if any. A file may be in a format without a
 * magic just because the person has chosen that format.
 * @param {Source} source
 * @param {string} chosen
 */
export function formatToDecode({ text, format, guess }, chosen) {
  if (format || text !== undefined) return format;
  return [guess, chosen].find((name) => name && !FORMATS[name].magics) ?? guess;
}

/**
 * @param {Source} source
 * @param {Operation} operation
 * @param {Options} options
 */
export function targetOf(source, operation, { format, level, dictionary }) {
  if (operation === "decode") {
    if (dictionary) return `decode?dictionary=${encodeURIComponent(dictionary)}`;
    return source.format ? "decode" : `decode?format=${formatToDecode(source, format)}`;
  }
  const query = new URLSearchParams(format === "native" ? {} : { format });
  if (level !== undefined) query.set("level", `${level}`);
  return `encode?${query}`;
}

/**
 * @param {Source} source
 * @param {Operation} operation
 * @param {string} format
 */
export function resultName({ name }, operation, format) {
  if (operation === "encode") return name + FORMATS[format].suffix;
  const stem = formatBySuffix(name) && name.slice(0, name.lastIndexOf("."));
  return stem || `${name}.decoded`;
}

/**
 * @param {Source} source
 * @param {Operation} operation
 * @param {Options} options
 * @param {boolean} needsToken
 */
export function curlCommand(source, operation, options, needsToken) {
  /** @param {string} name */
  const path = (name) => (name.startsWith("-") ? `./${name}` : name);
  const target = targetOf(source, operation, options);
  const pipe = source.text ? `printf %s ${quoted(source.text)} | ` : "";
  const command = curl(target, needsToken, "-T", source.text ? "-" : path(source.name));
  return `${pipe}${command} -o ${quoted(path(resultName(source, operation, options.format)))}`;
}
