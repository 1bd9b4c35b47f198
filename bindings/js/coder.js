// A stream of the C interface. Only copies leave the module's memory, since views of it become
// empty when it grows.

import { HuffError } from "./error.js";

/** @typedef {import("./wasm.js").Wasm} Wasm */

// The most input that lies in the module's memory at once. A segment fits, so few are cut.
const PIECE_BYTES = 2 << 20;
// A huff_step: in_used, out, out_size and is_finished.
const STEP_WORDS = 4;

/** @type {FinalizationRegistry<() => void>} */
const abandoned = new FinalizationRegistry((free) => free());

/**
 * @param {Wasm} wasm
 * @param {number} pointer
 */
function textAt(wasm, pointer) {
  const bytes = new Uint8Array(wasm.memory.buffer, pointer);
  return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

/** @param {unknown} data */
function asBytes(data) {
  if (ArrayBuffer.isView(data))
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  // Not `instanceof`, which fails for a buffer of another frame or realm.
  if (/ArrayBuffer]$/.test(Object.prototype.toString.call(data))) {
    return new Uint8Array(/** @type {ArrayBuffer} */ (data));
  }
  throw new HuffError("the data must be a typed array or an ArrayBuffer", "bad_parameter");
}

/** What a coder holds in the module's memory. It is apart so that it can outlive the coder. */
class Pointers {
  stream = 0;
  step = 0;
  input = 0;

  /** @param {Wasm} wasm */
  constructor(wasm) {
    this.free = () => {
      wasm.huff_stream_free(this.stream);
      wasm.free(this.step);
      wasm.free(this.input);
      this.stream = this.step = this.input = 0;
    };
  }
}

export class Coder {
  #wasm;
  #held;

  /**
   * @param {Wasm} wasm
   * @param {(wasm: Wasm, stream: number) => number} create Makes the stream, and returns a status.
   */
  constructor(wasm, create) {
    this.#wasm = wasm;
    this.#held = new Pointers(wasm);
    abandoned.register(this, this.#held.free, this);
    this.#held.step = this.#allocate(4 * STEP_WORDS);
    [this.#held.stream] = this.#result(create(wasm, this.#held.step));
  }

  /**
   * Yields the output for `data` in pieces, and works only as far as they are asked for.
   * @param {unknown} data
   */
  *write(data) {
    const held = this.#held;
    const bytes = asBytes(data);
    const size = bytes.length;
    for (let start = 0; start < size; start += PIECE_BYTES) {
      if (bytes.length !== size) {
        throw new HuffError("the data's buffer was detached or resized in use", "bad_parameter");
      }
      const piece = bytes.subarray(start, start + PIECE_BYTES);
      this.#wasm.free(held.input);
      held.input = 0;
      held.input = this.#allocate(piece.length);
      new Uint8Array(this.#wasm.memory.buffer).set(piece, held.input);
      for (let at = held.input, end = at + piece.length; at < end; ) {
        const status = this.#wasm.huff_stream_write(held.stream, at, end - at, held.step);
        const [used, out, outSize] = this.#result(status);
        at += used;
        if (outSize > 0) yield this.#copy(out, outSize);
      }
    }
  }

  /** Ends the input, and yields the rest of the output. */
  *finish() {
    for (;;) {
      const status = this.#wasm.huff_stream_finish(this.#held.stream, this.#held.step);
      const [, out, outSize, isFinished] = this.#result(status);
      if (outSize > 0) yield this.#copy(out, outSize);
      if (isFinished) return;
    }
  }

  /** No generator of this coder may be resumed after it. */
  free() {
    abandoned.unregister(this);
    this.#held.free();
  }

  /** @param {number} size */
  #allocate(size) {
    const pointer = this.#wasm.malloc(size);
    if (pointer === 0) throw new HuffError("out of memory", "overloaded");
    return pointer;
  }

  /**
   * The words that the call with this status has stored.
   * @param {number} status
   */
  #result(status) {
    const wasm = this.#wasm;
    if (status !== 0) {
      const code = textAt(wasm, wasm.huff_status_name(status));
      throw new HuffError(textAt(wasm, wasm.huff_last_error()), code);
    }
    return new Uint32Array(wasm.memory.buffer, this.#held.step, STEP_WORDS);
  }

  /**
   * @param {number} pointer
   * @param {number} size
   */
  #copy(pointer, size) {
    return new Uint8Array(this.#wasm.memory.buffer, pointer, size).slice();
  }
}
