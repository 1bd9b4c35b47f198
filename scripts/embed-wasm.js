// embed-wasm.js IN.wasm OUT.js: writes the module that bindings/js/binary.d.ts describes.

import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

const [from, to] = process.argv.slice(2);
const text = gzipSync(readFileSync(from), { level: 9 }).toString("base64");
writeFileSync(to, `export const BINARY = "${text}";\n`);
