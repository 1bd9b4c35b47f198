// Runs in a project that has the package, and gives Chromium a page that uses it: as plain modules,
// and through bundlers that have no configuration.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { after, test } from "node:test";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { startBrowser } from "../../web/harness.js";

// The policy that the manual gives.
const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'";

const text = "one two oatmeal\n".repeat(200_000);
const reply = await fetch(`${process.env.HUFFD_URL}/encode`, { method: "POST", body: text });
const packed = [...new Uint8Array(await reply.arrayBuffer())];

const browser = await startBrowser();
after(() => browser.close());

async function inPage([expected, theirs]) {
  const { DecodeStream, decode, encode } = globalThis.huffd;
  const ours = await encode(new TextEncoder().encode(expected));
  const stream = new Blob([new Uint8Array(theirs)]).stream().pipeThrough(new DecodeStream());
  return {
    hasSameBytes: ours.join() === theirs.join(),
    decodes: new TextDecoder().decode(await decode(ours)) === expected,
    streams: (await new Response(stream).text()) === expected,
    code: await decode(ours.subarray(0, -1)).catch((error) => error.code),
  };
}

async function checkPage(server) {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  assert.deepEqual(await page.evaluate(inPage, [text, packed]), {
    hasSameBytes: true,
    decodes: true,
    streams: true,
    code: "truncated",
  });
  await page.close();
}

async function writePage(source) {
  await writeFile("index.html", '<!doctype html><script type="module" src="/main.js"></script>');
  await writeFile("main.js", `import * as huffd from "${source}"; globalThis.huffd = huffd;`);
}

async function checkFolder(context, folder) {
  const server = createServer(async ({ url }, response) => {
    response.setHeader("Content-Security-Policy", POLICY);
    response.setHeader("Content-Type", url === "/" ? "text/html" : "text/javascript");
    response.end(await readFile(folder + (url === "/" ? "/index.html" : url)).catch(() => ""));
  }).listen(0, "127.0.0.1");
  context.after(() => server.close());
  await once(server, "listening");
  await checkPage(server);
}

test("without a bundler", async (context) => {
  await writePage("/node_modules/huffd/index.js");
  await checkFolder(context, ".");
});

for (const format of ["iife", "esm"]) {
  test(`bundled by esbuild as ${format}`, async (context) => {
    await writePage("huffd");
    const { warnings } = await esbuild.build({
      entryPoints: ["main.js", "index.html"],
      loader: { ".html": "copy" },
      bundle: true,
      outdir: format,
      format,
    });
    assert.deepEqual(warnings, []);
    await checkFolder(context, format);
  });
}

test("built by Vite", async (context) => {
  await writePage("huffd");
  await vite.build({ logLevel: "error" });
  await checkFolder(context, "dist");
});

test("under Vite's dev server", async (context) => {
  await writePage("huffd");
  const server = await vite.createServer({ logLevel: "error", server: { host: "127.0.0.1" } });
  context.after(() => server.close());
  await checkPage((await server.listen()).httpServer);
});
