// huffd's native format, with the same bytes as huff and huffd.

import { Coder } from "./coder.js";
import { HuffError } from "./error.js";
import { streamsAround } from "./streams.js";
import { loadWasm } from "./wasm.js";

export { HuffError };

/**
 * @typedef {object} EncodeOptions
 * @property {number} [level] 0 to 9. The default is 1; higher levels are smaller and slower.
 * @property {number} [element] The bytes in each record of an array, which are otherwise detected.
 */

/**
 * @typedef {object} DecodeOptions
 * @property {number} [maxSize] More output is the error "too_large". Set it for untrusted data.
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

/** @param {EncodeOptions & { format?: string }} options */
function encoderOpener({ level = 1, element = 0, format = "native" }) {
  if (format !== "native") {
    throw new HuffError("this package has only the native format", "bad_parameter");
  }
  int32("level", level);
  int32("element", element);
  return async () =>
    new Coder(await loadWasm(), (wasm, at) => wasm.new_encoder(level, element, at));
}

/** @param {DecodeOptions} options */
function decoderOpener({ maxSize = Infinity }) {
  if (typeof maxSize !== "number" || !(maxSize >= 0)) {
    throw new HuffError("maxSize must be a number of bytes", "bad_parameter");
  }
  const limit = Math.min(Math.floor(maxSize), Number.MAX_SAFE_INTEGER);
  return async () => new Coder(await loadWasm(), (wasm, at) => wasm.new_decoder(limit, at));
}

/**
 * The result grows with what really comes out, so no header's claim is trusted.
 * @param {Coder} coder
 * @param {unknown} data
 */
function codeWhole(coder, data) {
  try {
    const pieces = [...coder.write(data), ...coder.finish()];
    if (pieces.length === 1) return pieces[0];
    const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
    let size = 0;
    for (const piece of pieces) {
      whole.set(piece, size);
      size += piece.length;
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
 */
export async function encode(data, options = {}) {
  return codeWhole(await encoderOpener(options)(), data);
}

/**
 * Gives the original, or rejects with a HuffError.
 * @param {ArrayBufferView | ArrayBuffer} data
 * @param {DecodeOptions} [options]
 */
export async function decode(data, options = {}) {
  return codeWhole(await decoderOpener(options)(), data);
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
