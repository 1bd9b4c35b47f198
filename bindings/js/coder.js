// A stream of the C interface. Only copies leave the module's memory, since views of it become
// empty when it grows.

import { HuffError } from "./error.js";
import { abandoned, allocate, asBytes, copyIn, resultOf } from "./memory.js";

/** @typedef {import("./wasm.js").Wasm} Wasm */

// The most input that lies in the module's memory at once.
const INPUT_BYTES = 2 << 20;
// A huff_step: in_used, out, out_size and is_finished.
const STEP_WORDS = 4;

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
    this.#held.step = allocate(wasm, 4 * STEP_WORDS);
    [this.#held.stream] = this.#result(create(wasm, this.#held.step));
  }

  /**
   * Yields the output for `data` in parts, and works only as far as they are asked for.
   * @param {unknown} data
   */
  *write(data) {
    const held = this.#held;
    const bytes = asBytes(data);
    const size = bytes.length;
    for (let start = 0; start < size; start += INPUT_BYTES) {
      if (bytes.length !== size) {
        throw new HuffError("the data's buffer was detached or resized in use", "bad_parameter");
      }
      const part = bytes.subarray(start, start + INPUT_BYTES);
      this.#wasm.free(held.input);
      held.input = 0;
      held.input = copyIn(this.#wasm, part);
      for (let at = held.input, end = at + part.length; at < end; ) {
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

  /** @param {number} status */
  #result(status) {
    return resultOf(this.#wasm, status, this.#held.step, STEP_WORDS);
  }

  /**
   * @param {number} pointer
   * @param {number} size
   */
  #copy(pointer, size) {
    return new Uint8Array(this.#wasm.memory.buffer, pointer, size).slice();
  }
}
