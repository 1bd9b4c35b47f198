// What the page knows of each format, and how it tells which one a file is in.

/**
 * `magics` match a file's first bytes in hexadecimal. Formats with the same `levels` share the
 * chosen level.
 * @typedef {{lowest: number, highest: number, usual: number, notes: Record<number, string>}} Levels
 * @typedef {{about: string, suffix: string, magics?: RegExp, levels?: Levels}} Format
 */

/** @type {Levels} The server's `--level` may make another one usual. */
export const OWN_LEVELS = {
  lowest: 0,
  highest: 9,
  usual: 3,
  notes: { 0: "Huffman codes alone", 1: "quick", 9: "smallest, slow" },
};

/** @type {Record<string, Format>} */
export const FORMATS = {
  native: {
    about: "for logs and data",
    suffix: ".huff",
    magics: /^89485546/,
    levels: OWN_LEVELS,
  },
  gzip: {
    about: "opens anywhere",
    suffix: ".gz",
    magics: /^1f8b08/,
    levels: OWN_LEVELS,
  },
  zstd: {
    about: "for any language",
    suffix: ".zst",
    magics: /^(28b52ffd|5.2a4d18)/,
    levels: { lowest: 1, highest: 19, usual: 3, notes: { 1: "quick", 19: "smallest, slow" } },
  },
  brotli: {
    about: "for web assets",
    suffix: ".br",
    levels: { lowest: 0, highest: 11, usual: 6, notes: { 0: "quick", 11: "smallest, slow" } },
  },
  postorder: { about: "classic Huffman", suffix: ".huff", magics: /^(0dd0efbe|efbeadde|adbbefbe)/ },
  preorder: { about: "classic Huffman", suffix: ".huff" },
  counts: { about: "classic Huffman", suffix: ".huff" },
};

// Holds the longest table of counts, and the largest preorder tree.
export const HEAD_BYTES = 256 * 5 + 1;

/** @param {Uint8Array} head */
export function formatByMagic(head) {
  const start = Array.from(head.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0"));
  return Object.keys(FORMATS).find((name) => FORMATS[name].magics?.test(start.join("")));
}

/** @param {string} fileName */
export function formatBySuffix(fileName) {
  const lowerCase = fileName.toLowerCase().replace(/\.zstd$/, ".zst");
  return Object.keys(FORMATS).find((name) => lowerCase.endsWith(FORMATS[name].suffix));
}

/**
 * Whether the file starts with a table of counts that fits its size.
 * @param {Uint8Array} head
 * @param {number} fileBytes
 */
function startsLikeCounts(head, fileBytes) {
  const view = new DataView(head.buffer);
  let total = 0;
  for (let end = 5; end < head.length; end += 5) {
    total += view.getUint32(end - 4, true);
    if (head[end] !== head[0]) continue;
    // A lone symbol has a code of no bits. Other codes average between one and eight.
    const [least, most] = end === 5 ? [0, 0] : [total / 8, total];
    const codeBytes = fileBytes - end - 1;
    return total > 0 && codeBytes >= least && codeBytes <= most;
  }
  return false;
}

/**
 * Whether the file starts with a whole preorder tree that has the end marker.
 * @param {Uint8Array} head
 */
function startsLikePreorder(head) {
  const END_MARKER = 256;
  const bits = Array.from(head, (byte) => byte.toString(2).padStart(8, "0")).join("");
  const symbols = [];
  let missingNodes = 1;
  // Each leaf follows the inner nodes that lead down to it, and each of those needs one more node.
  for (const [, innerNodes, symbol] of bits.matchAll(/(0*)1(.{9})/gy)) {
    symbols.push(Number.parseInt(symbol, 2));
    missingNodes += innerNodes.length - 1;
    if (missingNodes === 0) return Math.max(...symbols) === END_MARKER;
  }
  return false;
}

/**
 * What a file without a magic may be. The answer is a format that has one if only the name speaks
 * for it, which means that the file is damaged or misnamed.
 * @param {File} file
 * @param {Uint8Array} head
 */
export function guessFormat(file, head) {
  if (file.size === 0) return undefined;
  const named = formatBySuffix(file.name);
  if (named === "brotli") return named;
  if (startsLikeCounts(head, file.size)) return "counts";
  return startsLikePreorder(head) ? "preorder" : named;
}
