// huffd's native format, with the same bytes as huff and huffd.

import { Coder } from "./coder.js";
import { loadDictionary, placeOf } from "./dictionary.js";
import { HuffError } from "./error.js";
import { streamsAround } from "./streams.js";
import { loadWasm } from "./wasm.js";

export { HuffError, loadDictionary };

/** @typedef {import("./dictionary.js").Dictionary} Dictionary */

/**
 * @typedef {object} EncodeOptions
 * @property {number} [level] 0 to 9. The default is 1; higher levels are smaller and slower.
 * @property {number} [element] The bytes in each record of an array, which are otherwise detected.
 * @property {Dictionary} [dictionary] For levels 1 to 9. The result decodes only with it.
 */

/**
 * @typedef {object} DecodeOptions
 * @property {number} [maxSize] More output is the error "too_large". Set it for untrusted data.
 * @property {Dictionary} [dictionary] Data that names no dictionary ignores it.
 */

/**
 * Only what WebAssembly would silently round or wrap is refused here. The library checks the rest.
 * @param {string} name
 * @param {number} value
 */
function int32(name, value) {
  if (typeof value === "number" && value === (value | 0)) return value;
  throw new HuffError(`${name} must be a small whole number`, "bad_parameter");
}

/**
 * A misspelt option must not pass in silence, least of all a limit.
 * @param {unknown} options
 * @param {string[]} names
 */
function checkNames(options, names) {
  if (typeof options !== "object" || options === null) {
    throw new HuffError("the options must be an object", "bad_parameter");
  }
  for (const [name, value] of Object.entries(options)) {
    if (name === "format") {
      if (value === "native" || value === undefined) continue;
      throw new HuffError("this package has only the native format", "bad_parameter");
    }
    if (!names.includes(name)) {
      throw new HuffError(`unknown option "${name}": use ${names.join(", ")}`, "bad_parameter");
    }
  }
}

/**
 * @param {Dictionary | undefined} dictionary
 * @param {(wasm: import("./wasm.js").Wasm, dictionary: number, to: number) => number} create
 */
function opener(dictionary, create) {
  if (dictionary === undefined || dictionary === null) {
    return async () => new Coder(await loadWasm(), (wasm, to) => create(wasm, 0, to));
  }
  // At once, so that the coder has its share before the caller can free the dictionary.
  const { wasm, pointer } = placeOf(dictionary);
  const coder = new Coder(wasm, (_, to) => create(wasm, pointer, to));
  return async () => coder;
}

/** @param {EncodeOptions} options */
function encoderOpener(options) {
  checkNames(options, ["level", "element", "dictionary"]);
  const { level = 1, element = 0, dictionary } = options;
  int32("level", level);
  int32("element", element);
  return opener(dictionary, (wasm, pointer, to) => wasm.new_encoder(level, element, pointer, to));
}

/** @param {DecodeOptions} options */
function decoderOpener(options) {
  checkNames(options, ["maxSize", "dictionary"]);
  const { maxSize = Infinity, dictionary } = options;
  if (typeof maxSize !== "number" || !(maxSize >= 0)) {
    throw new HuffError("maxSize must be a number of bytes", "bad_parameter");
  }
  const limit = Math.min(Math.floor(maxSize), Number.MAX_SAFE_INTEGER);
  return opener(dictionary, (wasm, pointer, to) => wasm.new_decoder(limit, pointer, to));
}

/**
 * In `list.map(encode)`, an index and the list follow the data.
 * @param {unknown[]} rest
 */
const isFromMap = (rest) => Array.isArray(rest[0]);

/**
 * The result grows with what really comes out, so no header's claim is trusted.
 * @param {Coder} coder
 * @param {unknown} data
 */
function codeWhole(coder, data) {
  try {
    const parts = [...coder.write(data), ...coder.finish()];
    if (parts.length === 1) return parts[0];
    const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
    let size = 0;
    for (const part of parts) {
      whole.set(part, size);
      size += part.length;
    }
    return whole;
  } finally {
    coder.free();
  }
}

/**
 * Compresses `data`, which must stay as it is until the promise settles.
 * @param {ArrayBufferView | ArrayBuffer} data
 * @param {EncodeOptions} [options]
 * @param {never[]} rest
 */
export async function encode(data, options = {}, ...rest) {
  return codeWhole(await encoderOpener(isFromMap(rest) ? {} : options)(), data);
}

/**
 * Gives the original, or rejects with a HuffError.
 * @param {ArrayBufferView | ArrayBuffer} data
 * @param {DecodeOptions} [options]
 * @param {never[]} rest
 */
export async function decode(data, options = {}, ...rest) {
  return codeWhole(await decoderOpener(isFromMap(rest) ? {} : options)(), data);
}

/** Compresses in constant memory, for `pipeThrough`. */
export class EncodeStream {
  /** @param {EncodeOptions} [options] */
  constructor(options = {}) {
    const { readable, writable } = streamsAround(encoderOpener(options));
    this.readable = readable;
    this.writable = writable;
  }
}

/** Decodes in constant memory, for `pipeThrough`. The output is whole only if it ends cleanly. */
export class DecodeStream {
  /** @param {DecodeOptions} [options] */
  constructor(options = {}) {
    const { readable, writable } = streamsAround(decoderOpener(options));
    this.readable = readable;
    this.writable = writable;
  }
}
