// A dictionary in the module's memory. Each stream holds a share of its own, so the memory lasts
// until the dictionary and all of its streams have ended.

import { HuffError } from "./error.js";
import { abandoned, allocate, asBytes, copyIn, resultOf } from "./memory.js";
import { loadWasm } from "./wasm.js";

/** @typedef {import("./wasm.js").Wasm} Wasm */

// All of the module's memory, at its largest.
const MEMORY_BYTES = 2 ** 31;

/** @type {WeakMap<Dictionary, { wasm: Wasm, pointer: number }>} */
const live = new WeakMap();

/** What loadDictionary() gives. Any number of calls and streams may share it. */
export class Dictionary {
  /** @param {number} id */
  constructor(id) {
    /**
     * The number by which data and error messages name it.
     * @readonly
     */
    this.id = id;
  }

  /** Frees it before the garbage collector would. Calls and streams that have it keep working. */
  free() {
    const held = live.get(this);
    live.delete(this);
    abandoned.unregister(this);
    held?.wasm.huff_dictionary_free(held.pointer);
  }
}

/**
 * Copies any bytes that the data resembles: a trained file, or the data's previous version.
 * @param {ArrayBufferView | ArrayBuffer} data
 */
export async function loadDictionary(data) {
  const wasm = await loadWasm();
  const bytes = asBytes(data);
  if (bytes.length >= MEMORY_BYTES) {
    throw new HuffError("a dictionary must be under 2 GiB in WebAssembly", "too_large");
  }
  const result = allocate(wasm, 4);
  try {
    const status = wasm.new_dictionary(copyIn(wasm, bytes), bytes.length, result);
    const [pointer] = resultOf(wasm, status, result, 1);
    const dictionary = new Dictionary(wasm.huff_dictionary_id(pointer) >>> 0);
    live.set(dictionary, { wasm, pointer });
    abandoned.register(dictionary, wasm.huff_dictionary_free.bind(null, pointer), dictionary);
    return dictionary;
  } finally {
    wasm.free(result);
  }
}

/** @param {Dictionary} dictionary */
export function placeOf(dictionary) {
  const held = live.get(dictionary);
  if (held) return held;
  const cause = dictionary instanceof Dictionary ? "was freed" : "must come from loadDictionary()";
  throw new HuffError(`the dictionary ${cause}`, "bad_parameter");
}
