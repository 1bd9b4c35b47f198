// Checks a call's options, and makes the coder that they describe.

import { Coder } from "./coder.js";
import { placeOf } from "./dictionary.js";
import { HuffError } from "./error.js";
import { loadWasm } from "./wasm.js";

/** @typedef {import("./dictionary.js").Dictionary} Dictionary */

/**
 * @typedef {object} EncodeOptions
 * @property {number} [level] 0 to 9. The default is 3; higher levels are smaller and slower.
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
export function encoderOpener(options) {
  checkNames(options, ["level", "element", "dictionary"]);
  const { level = 3, element = 0, dictionary } = options;
  int32("level", level);
  int32("element", element);
  return opener(dictionary, (wasm, pointer, to) => wasm.new_encoder(level, element, pointer, to));
}

/** @param {DecodeOptions} options */
export function decoderOpener(options) {
  checkNames(options, ["maxSize", "dictionary"]);
  const { maxSize = Infinity, dictionary } = options;
  if (typeof maxSize !== "number" || !(maxSize >= 0)) {
    throw new HuffError("maxSize must be a number of bytes", "bad_parameter");
  }
  const limit = Math.min(Math.floor(maxSize), Number.MAX_SAFE_INTEGER);
  return opener(dictionary, (wasm, pointer, to) => wasm.new_decoder(limit, pointer, to));
}
