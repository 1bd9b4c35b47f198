// What passes into the module's memory and out of it.

import { HuffError } from "./error.js";

/** @typedef {import("./wasm.js").Wasm} Wasm */

/**
 * Frees the memory of objects that were dropped without a call of their free().
 * @type {FinalizationRegistry<() => void>}
 */
export const abandoned = new FinalizationRegistry((free) => free());

/**
 * @param {Wasm} wasm
 * @param {number} pointer
 */
function textAt(wasm, pointer) {
  const bytes = new Uint8Array(wasm.memory.buffer, pointer);
  return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

/** @param {unknown} data */
export function asBytes(data) {
  if (ArrayBuffer.isView(data))
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  // Not `instanceof`, which fails for a buffer of another frame or realm.
  if (/ArrayBuffer]$/.test(Object.prototype.toString.call(data))) {
    return new Uint8Array(/** @type {ArrayBuffer} */ (data));
  }
  throw new HuffError("the data must be a typed array or an ArrayBuffer", "bad_parameter");
}

/**
 * @param {Wasm} wasm
 * @param {number} size
 */
export function allocate(wasm, size) {
  const pointer = wasm.malloc(size);
  if (pointer === 0) throw new HuffError("out of memory", "overloaded");
  return pointer;
}

/**
 * The caller frees the copy.
 * @param {Wasm} wasm
 * @param {Uint8Array} bytes
 */
export function copyIn(wasm, bytes) {
  const pointer = allocate(wasm, bytes.length);
  new Uint8Array(wasm.memory.buffer).set(bytes, pointer);
  return pointer;
}

/**
 * The words that a call has stored at `pointer`, unless its status is a failure.
 * @param {Wasm} wasm
 * @param {number} status
 * @param {number} pointer
 * @param {number} count
 */
export function resultOf(wasm, status, pointer, count) {
  if (status !== 0) {
    const code = textAt(wasm, wasm.huff_status_name(status));
    throw new HuffError(textAt(wasm, wasm.huff_last_error()), code);
  }
  return new Uint32Array(wasm.memory.buffer, pointer, count);
}
