// The API as JavaScript calls it: from Node, and from a page of another origin in Chromium.

import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { startBrowser, startServer } from "./harness.js";

const TEXT = "one two oatmeal\n".repeat(5000);
const NAME = 'отчёт "1".txt';

// Runs in Node and in the page alike, so it uses nothing from around it.
async function callApi({ url, text, name }) {
  const authorized = { Authorization: "Bearer secret" };
  const send = (path, body, headers) =>
    fetch(url + path, { method: "PUT", body, headers: { ...authorized, ...headers } });

  const form = new FormData();
  form.append("note", "ignored");
  form.append("level", "3");
  form.append("upload", new Blob([text]), name);
  const encoded = await send("encode", form);

  const gzipped = (await encoded.blob()).stream().pipeThrough(new CompressionStream("gzip"));
  const body = await new Response(gzipped).blob();
  const decoded = await send("decode", body, { "Content-Encoding": "gzip" });

  const refused = await fetch(`${url}stats`);
  return {
    level: encoded.headers.get("Huff-Level"),
    name: decodeURIComponent(encoded.headers.get("Content-Disposition").split("''")[1]),
    text: await decoded.text(),
    refusal: (await refused.json()).code,
  };
}

describe("fetch", () => {
  const folder = mkdtempSync(join(tmpdir(), "huffd-fetch-"));
  const sites = [0, 1].map(() => createServer((_, reply) => reply.end("a page")));
  const originOf = (site) => `http://127.0.0.1:${site.address().port}`;
  const [allowed, other] = sites;
  const expected = { level: "3", name: `${NAME}.huff`, text: TEXT, refusal: "unauthorized" };
  let server;
  let browser;
  let call;

  before(async () => {
    for (const site of sites) await once(site.listen(0, "127.0.0.1"), "listening");
    writeFileSync(join(folder, "tokens"), "secret\n");
    server = await startServer(
      `--token-file=${join(folder, "tokens")}`,
      `--cors-origin=${originOf(allowed)}`,
      "--path-prefix=/compress",
    );
    browser = await startBrowser();
    call = { url: `${server.url}compress/`, text: TEXT, name: NAME };
  });

  after(async () => {
    server?.stop();
    await browser?.close();
    for (const site of sites) site.close();
    rmSync(folder, { recursive: true });
  });

  async function callFrom(site) {
    const page = await browser.newPage();
    await page.goto(originOf(site));
    return page.evaluate(callApi, call);
  }

  it("sends a form and a gzip-encoded body from Node", async () => {
    assert.deepEqual(await callApi(call), expected);
  });

  it("does the same from a page of the allowed origin", async () => {
    assert.deepEqual(await callFrom(allowed), expected);
  });

  it("is stopped by the browser on a page of another origin", () =>
    assert.rejects(callFrom(other), /Failed to fetch/));
});
