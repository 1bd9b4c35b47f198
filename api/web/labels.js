// Numbers and bytes as people read them.

/** @param {number} value */
export function whole(value) {
  return value.toLocaleString("en");
}

/**
 * At most four characters, such as 950, 9999 or 12K.
 * @param {number} value
 */
export function brief(value) {
  return value < 10000 ? `${value}` : value.toLocaleString("en", { notation: "compact" });
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number | null} value */
export function percent(value) {
  return value === null ? "–" : `${value.toFixed(2).replace("-0.00", "0.00")}%`;
}

/** @param {number} bytes */
export function size(bytes) {
  if (bytes < 10240) return counted(bytes, "byte");
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), 4);
  return `${(bytes / 1024 ** power).toFixed(1)} ${"KMGT"[power - 1]}iB`;
}

/**
 * To the second, and in a form that a search takes.
 * @param {string} time By RFC 3339, in UTC.
 */
export function utc(time) {
  return `${time.slice(0, 19).replace("T", " ")}Z`;
}

/**
 * @param {number} originalBytes
 * @param {number} compressedBytes
 */
export function savingInWords(originalBytes, compressedBytes) {
  if (compressedBytes === originalBytes) return "Nothing is saved.";
  return compressedBytes > originalBytes
    ? `Compressed, it is ${size(compressedBytes - originalBytes)} larger.`
    : `Space saving: ${percent(100 * (1 - compressedBytes / originalBytes))}.`;
}

/** @type {Record<string, string>} What each model of the native format codes. */
export const MODELS = {
  fields: "Lines and records, sorted into columns",
  matches: "Passages that repeat",
  patch: "What differs from the dictionary",
  huffman: "Short codes for frequent bytes",
  run: "One byte over and over",
  sparse: "One byte, with a few exceptions",
  stored: "Left as it is: nothing to gain",
  planes: "Numbers, taken byte by byte",
  records: "Numbers or records of one size",
  "big-endian": "Numbers that start with their highest byte",
  differences: "Numbers that change gradually",
  decimals: "Numbers with few decimal places",
  multiples: "Multiples of one number",
  repeats: "Numbers that often stay the same",
  table: "Numbers with few different values",
};

/** @param {number} byte */
function hex(byte) {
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
