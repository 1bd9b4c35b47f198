// Loads the WebAssembly module, once and at first use.

import { BINARY } from "./binary.js";
import { HuffError } from "./error.js";

/**
 * The C interface's streams, and exports.cpp. Pointers are offsets into `memory`.
 * @typedef {object} Wasm
 * @property {WebAssembly.Memory} memory
 * @property {() => void} _initialize
 * @property {(size: number) => number} malloc
 * @property {(pointer: number) => void} free
 * @property {(level: number, element: number, dictionary: number, to: number) => number} new_encoder
 * @property {(maxSize: number, dictionary: number, to: number) => number} new_decoder
 * @property {(at: number, size: number, to: number) => number} new_dictionary
 * @property {(dictionary: number) => number} huff_dictionary_id
 * @property {(dictionary: number) => void} huff_dictionary_free
 * @property {(stream: number, at: number, size: number, step: number) => number} huff_stream_write
 * @property {(stream: number, step: number) => number} huff_stream_finish
 * @property {(stream: number) => void} huff_stream_free
 * @property {(status: number) => number} huff_status_name
 * @property {() => number} huff_last_error
 */

function readModule() {
  const packed = Uint8Array.from(atob(BINARY), (character) => character.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).arrayBuffer();
}

async function instantiate() {
  const module = await WebAssembly.compile(await readModule());
  /** @type {Record<string, (...pointers: number[]) => number>} */
  const system = {
    emscripten_notify_memory_growth: () => 0,
    // The environment has no variables.
    environ_get: () => 0,
    environ_sizes_get: (...pointers) => {
      for (const at of pointers) new DataView(wasm.memory.buffer).setUint32(at, 0);
      return 0;
    },
  };
  /** @type {WebAssembly.Imports} */
  const imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    // The rest serve abort() and the library's files on disk, which no call here leads to.
    const refuse = () => {
      throw new HuffError(`the WebAssembly module called ${name}`, "internal");
    };
    imports[from] = { ...imports[from], [name]: system[name] ?? refuse };
  }
  const wasm = /** @type {Wasm} */ ((await WebAssembly.instantiate(module, imports)).exports);
  wasm._initialize();
  return wasm;
}

/** @type {Promise<Wasm> | undefined} */
let loading;

export function loadWasm() {
  loading ??= instantiate();
  return loading;
}
