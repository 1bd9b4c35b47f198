// A coder between two web streams. A TransformStream would queue all the output of a chunk at
// once, and a few kilobytes can decode to gigabytes. Here the coder waits for the reader.

/** @typedef {import("./coder.js").Coder} Coder */

// Output that may wait unread, so that a small message can be written and closed before it is read.
const QUEUE_BYTES = 1 << 20;

/** @param {() => Promise<Coder>} open */
export function streamsAround(open) {
  /** @type {Coder | undefined} */
  let coder;
  /** @type {WritableStreamDefaultController} */
  let input;
  /** @type {ReadableStreamDefaultController<Uint8Array>} */
  let output;
  const failure = new AbortController();
  let wake = () => {};

  /** @param {unknown} reason */
  function fail(reason) {
    failure.abort(reason);
    input.error(reason);
    output.error(reason);
    coder?.free();
    wake();
  }

  /** @param {(coder: Coder) => Iterable<Uint8Array>} partsOf */
  async function pass(partsOf) {
    try {
      coder ??= await open();
      failure.signal.throwIfAborted();
      for (const part of partsOf(coder)) {
        while (!failure.signal.aborted && (output.desiredSize ?? 0) <= 0) {
          await new Promise((resolve) => {
            wake = () => resolve(undefined);
          });
        }
        failure.signal.throwIfAborted();
        output.enqueue(part);
      }
    } catch (error) {
      fail(error);
      throw error;
    }
  }

  /** @type {ReadableStream<Uint8Array>} */
  const readable = new ReadableStream(
    {
      start: (controller) => {
        output = controller;
      },
      pull: () => wake(),
      cancel: fail,
    },
    { highWaterMark: QUEUE_BYTES, size: (part) => part.length },
  );
  /** @type {WritableStream<ArrayBufferView | ArrayBuffer>} */
  const writable = new WritableStream({
    start: (controller) => {
      input = controller;
    },
    write: (chunk) => pass((opened) => opened.write(chunk)),
    close: async () => {
      await pass((opened) => opened.finish());
      coder?.free();
      output.close();
    },
    abort: fail,
  });
  return { readable, writable };
}
