// Chromium reads huff's gzip, zstd and brotli, as the Content-Encoding of a reply.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { it } from "node:test";
import { buildDir, startBrowser } from "./harness.js";

const noise = (bytes) => createHash("shake128", { outputLength: bytes }).update("seed").digest();
const lines = Array.from({ length: 30000 }, (_, i) => `{"id":${i},"square":${i * i}}\n`).join("");
const wholeWindow = Buffer.concat([noise(500), Buffer.alloc(32768 - 500)]);

const INPUTS = {
  fixed: Buffer.from("one two oatmeal, one two oatmeal"),
  "one distance": Buffer.alloc(100000),
  "longest distance": Buffer.concat(Array(4).fill(wholeWindow)),
  mixed: Buffer.concat([
    Buffer.from(lines),
    noise(140000),
    Buffer.from(noise(99000).toString("hex")),
  ]),
};

// The long one is past 8 MiB, so its zstd frame declares the level's whole window.
const STANDARD_INPUTS = {
  short: INPUTS.fixed,
  long: Buffer.concat([Buffer.from(lines.slice(0, 60000)), noise(9000), Buffer.alloc(9 << 20)]),
};

const FORMATS = [
  { format: "gzip", coding: "gzip", levels: [0, 1, 6, 9], inputs: INPUTS },
  { format: "zstd", coding: "zstd", levels: [1, 3, 19], inputs: STANDARD_INPUTS },
  { format: "brotli", coding: "br", levels: [0, 6, 11], inputs: STANDARD_INPUTS },
];
const CASES = FORMATS.flatMap((row) => row.levels.map((level) => ({ ...row, level })));

it("reads each level", async (test) => {
  let packed;
  let packedAs;
  const server = createServer((request, reply) => {
    if (request.url !== "/packed") return reply.end("A page to fetch from.");
    reply.writeHead(200, { "Content-Encoding": packedAs, "Cache-Control": "no-store" }).end(packed);
  }).listen(0, "127.0.0.1");
  test.after(() => server.close());
  await once(server, "listening");
  const browser = await startBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    for (const { format, coding, level, inputs } of CASES) {
      for (const [name, input] of Object.entries(inputs)) {
        const flags = ["encode", "--format", format, "--level", String(level)];
        packedAs = coding;
        packed = execFileSync(`${buildDir}/huff`, flags, { input });
        const digest = await page.evaluate(async () => {
          const body = await (await fetch("/packed")).arrayBuffer();
          return [...new Uint8Array(await crypto.subtle.digest("SHA-256", body))];
        });
        assert.deepEqual(
          digest,
          [...createHash("sha256").update(input).digest()],
          `${name}, ${format} ${level}`,
        );
      }
    }
  } finally {
    await browser.close();
  }
});
