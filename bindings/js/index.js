// huffd's native format, with the same bytes as huff and huffd.

import { loadDictionary } from "./dictionary.js";
import { HuffError } from "./error.js";
import { decoderOpener, encoderOpener } from "./options.js";
import { streamsAround } from "./streams.js";

export { HuffError, loadDictionary };

/**
 * @typedef {import("./dictionary.js").Dictionary} Dictionary
 * @typedef {import("./options.js").EncodeOptions} EncodeOptions
 * @typedef {import("./options.js").DecodeOptions} DecodeOptions
 */

/**
 * In `list.map(encode)`, an index and the list follow the data.
 * @param {unknown[]} rest
 */
const isFromMap = (rest) => Array.isArray(rest[0]);

/**
 * The result grows with what really comes out, so no header's claim is trusted.
 * @param {import("./coder.js").Coder} coder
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
