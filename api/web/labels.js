// Numbers and bytes as people read them.

/** @param {number} value */
export function whole(value) {
  return value.toLocaleString("en");
}

/** @param {number | null} value */
export function percent(value) {
  return value === null ? "–" : `${value.toFixed(2)}%`;
}

/** @param {number} bytes */
export function size(bytes) {
  if (bytes < 10240) return bytes === 1 ? "1 byte" : `${whole(bytes)} bytes`;
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), 4);
  return `${(bytes / 1024 ** power).toFixed(1)} ${"KMGT"[power - 1]}iB`;
}

/** @param {number} byte */
export function hex(byte) {
  return `0x${byte.toString(16).toUpperCase().padStart(2, "0")}`;
}

/** @type {Record<number, string>} */
const INVISIBLE = { 9: "tab", 10: "LF", 13: "CR", 32: "space" };

/**
 * Names bytes by their characters, unless a control code shows that the data is not text.
 * @param {import("./server.js").SymbolCode[]} symbols
 * @returns {(byte: number) => string}
 */
export function byteNames(symbols) {
  if (symbols.some(({ byte }) => byte < 9)) return hex;
  return (byte) =>
    INVISIBLE[byte] ?? (byte > 32 && byte < 127 ? String.fromCharCode(byte) : hex(byte));
}
