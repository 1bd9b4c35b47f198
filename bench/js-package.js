// The JavaScript package's decode beside zlib.gunzipSync, on each of the given files.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";

const ROUNDS = 60;

/** @type {typeof import("../bindings/js/index.js")} */
const huffd = await import(new URL("../build/wasm/package/index.js", import.meta.url).href);

/** @param {() => unknown} call */
async function milliseconds(call) {
  const start = performance.now();
  await call();
  return performance.now() - start;
}

const files = process.argv.slice(2);
let product = 1;
for (const file of files) {
  const data = readFileSync(file);
  const [packed, zipped] = [await huffd.encode(data), gzipSync(data)];
  let [ours, theirs] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    ours = Math.min(ours, await milliseconds(() => huffd.decode(packed)));
    theirs = Math.min(theirs, await milliseconds(() => gunzipSync(zipped)));
  }
  product *= theirs / ours;
  const speed = (data.length / ours / 1000).toFixed(0);
  console.log(`${basename(file)}: ${speed} MB/s, ${(theirs / ours).toFixed(2)} times gunzipSync`);
}
console.log(`geometric mean: ${(product ** (1 / files.length)).toFixed(2)} times gunzipSync`);
