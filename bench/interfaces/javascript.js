// Prints the npm package's times for the case in the current folder, taken as in case.py.

import { readFileSync } from "node:fs";

const ROUNDS = 5;
// Longer than elsewhere, so that the compilers have done their work by the last round.
const ROUND_SECONDS = 0.04;
const PIECE_BYTES = 64 << 10;

/** @type {typeof import("../../bindings/js/index.js")} */
const huffd = await import(new URL("../../build/wasm/package/index.js", import.meta.url).href);

/**
 * @param {() => Promise<unknown>} call
 * @param {number} count
 */
async function timed(call, count) {
  const start = process.cpuUsage();
  for (let i = 0; i < count; i++) await call();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** @param {() => Promise<unknown>} call */
async function secondsOf(call) {
  let [count, best] = [1, Infinity];
  await call();
  while ((await timed(call, count)) < ROUND_SECONDS) count *= 2;
  for (let round = 0; round < ROUNDS; round++) best = Math.min(best, await timed(call, count));
  return best / count;
}

/**
 * @param {Uint8Array} data
 * @param {{ readable: ReadableStream, writable: WritableStream }} coder
 */
async function stream(data, coder) {
  const drained = coder.readable.pipeTo(new WritableStream());
  const writer = coder.writable.getWriter();
  for (let at = 0; at < data.length; at += PIECE_BYTES) {
    await writer.write(data.subarray(at, at + PIECE_BYTES));
  }
  await Promise.all([writer.close(), drained]);
}

const [plain, native, patch] = ["plain", "native", "patch"].map((name) => readFileSync(name));
const dictionary = await huffd.loadDictionary(readFileSync("dictionary"));
console.log(
  JSON.stringify({
    encode: await secondsOf(() => huffd.encode(plain)),
    decode: await secondsOf(() => huffd.decode(native)),
    "encode, dictionary": await secondsOf(() => huffd.encode(plain, { dictionary })),
    "decode, dictionary": await secondsOf(() => huffd.decode(patch, { dictionary })),
    "encode, stream": await secondsOf(() => stream(plain, new huffd.EncodeStream())),
    "decode, stream": await secondsOf(() => stream(native, new huffd.DecodeStream())),
  }),
);
