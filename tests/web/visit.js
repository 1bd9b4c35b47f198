// What a visitor of the web page does, for the tests that drive it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { buildDir, isFirefox, startBrowser, startProxy, startServer } from "./harness.js";

export const OATMEAL = "one two oatmeal";
// All 256 values, the low ones more often.
export const BINARY = Buffer.from(
  Array.from({ length: 300000 }, (_, i) => (i * 7919) % (1 + (i % 257))),
);
export const LOG = Array.from(
  { length: 9000 },
  (_, i) =>
    `${1700000000 + 3 * i} GET /items/${(i * i) % 997} status=200 took=${(i * 31) % 89}ms\n`,
).join("");
export const PHONE = { width: 390, height: 720 };

export const folder = mkdtempSync(join(tmpdir(), "huffd-web-"));
const downloads = mkdtempSync(join(folder, "downloads-"));
export let server;
let browser;

export const huff = (input, ...flags) => execFileSync(`${buildDir}/huff`, flags, { input });

// Call it in a suite, whose tests then share a server and a browser.
export function prepareVisits() {
  before(async () => {
    server = await startServer();
    browser = await startBrowser(downloads);
  });
  after(async () => {
    server?.stop();
    await browser?.close();
    rmSync(folder, { recursive: true });
  });
}

// `flags` give the visit a server of its own, and `rules` a proxy in front. Any script error, policy
// violation or request to another origin fails the test.
export async function visit(use, { flags, rules, path = "", width = 1200, height = 800 } = {}) {
  const huffd = flags ? await startServer(...flags) : server;
  const site = rules ? await startProxy(huffd, rules, join(folder, "haproxy.cfg")) : huffd;
  const page = await browser.newPage({ viewport: { width, height } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("console", (line) => /Content.Security/.test(line.text()) && faults.push(line.text()));
  page.on("request", (request) => {
    if (!request.url().includes((site.url + path).slice(0, -1))) faults.push(request.url());
  });
  try {
    await page.goto(site.url + path);
    await page.locator("#totals tr, #token:visible").first().waitFor();
    await use(page, site);
  } finally {
    await page.close();
    if (rules) site.stop();
    if (flags) huffd.stop();
  }
  assert.deepEqual(faults, []);
}

export function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export async function upload(page, name, content) {
  await page.setInputFiles("#file", save(name, content));
  await shown(page, "#source", name);
}

// Waits until the element is visible and has the text.
export function shown(page, selector, hasText) {
  return page.locator(selector, { hasText }).first().waitFor();
}

export async function download(page, start = () => page.click("#download")) {
  if (!isFirefox) {
    const [file] = await Promise.all([page.waitForEvent("download"), start()]);
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  }
  // Playwright hears nothing of Firefox's downloads. One is whole once its ".part" twin has gone.
  await start();
  for (let tries = 0; tries < 100; tries++) {
    await sleep(100);
    const [name, twin] = readdirSync(downloads);
    if (!name || twin || name.endsWith(".part")) continue;
    const bytes = readFileSync(join(downloads, name));
    if (bytes.length === 0) continue;
    rmSync(join(downloads, name));
    return { name, bytes };
  }
  assert.fail("nothing was downloaded");
}

export async function table(page, id) {
  await page.waitForSelector(`#analysis[aria-busy="false"] #${id} tr`);
  return page.$$eval(`#${id} tr`, (rows) =>
    rows.map((row) => Array.from(row.cells, (cell) => cell.textContent)),
  );
}
