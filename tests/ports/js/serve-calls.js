// For each line `[function, options]`, codes the file "in" to "out" and prints "ok" or an error's
// code. The option `dictionary` names a file.

import { readFileSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { decode, encode, loadDictionary } from "huffd";

for await (const line of createInterface({ input: process.stdin })) {
  const [name, options] = JSON.parse(line);
  try {
    options.dictionary &&= await loadDictionary(readFileSync(options.dictionary));
    writeFileSync("out", await { encode, decode }[name](readFileSync("in"), options));
    console.log("ok");
  } catch (error) {
    console.log(error.code ?? String(error));
  }
}
