// Runs in a project that has the package, which it serves to Chromium without a bundler.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename } from "node:path";
import { test } from "node:test";
import { startBrowser } from "../../web/harness.js";

const text = "one two oatmeal\n".repeat(200_000);
const reply = await fetch(`${process.env.HUFFD_URL}/encode`, { method: "POST", body: text });
const packed = Buffer.from(await reply.arrayBuffer());

async function serve(request, response) {
  const name = basename(request.url);
  if (/\.(js|wasm)$/.test(name)) {
    response.setHeader("Content-Type", "text/javascript");
    response.end(await readFile(`node_modules/huffd/${name}`));
  } else {
    response.end(name === "packed" ? packed : "<!doctype html>");
  }
}

async function inPage(expected) {
  const { DecodeStream, decode, encode } = await import("/index.js");
  const theirs = new Uint8Array(await (await fetch("/packed")).arrayBuffer());
  const ours = await encode(new TextEncoder().encode(expected));
  const stream = (await fetch("/packed")).body.pipeThrough(new DecodeStream());
  return {
    hasSameBytes: ours.join() === theirs.join(),
    decodes: new TextDecoder().decode(await decode(ours)) === expected,
    streams: (await new Response(stream).text()) === expected,
    code: await decode(ours.subarray(0, -1)).catch((error) => error.code),
  };
}

test("a page encodes like the service, and decodes its reply", async (context) => {
  const server = createServer(serve).listen(0, "127.0.0.1");
  context.after(() => server.close());
  await once(server, "listening");
  const browser = await startBrowser();
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  assert.deepEqual(await page.evaluate(inPage, text), {
    hasSameBytes: true,
    decodes: true,
    streams: true,
    code: "truncated",
  });
});
