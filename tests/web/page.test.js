import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { startBrowser, startServer } from "./harness.js";

const OATMEAL = "one two oatmeal";
// All 256 values, the low ones more often.
const BINARY = Buffer.from(Array.from({ length: 300000 }, (_, i) => (i * 7919) % (1 + (i % 257))));

describe("the web page", () => {
  const folder = mkdtempSync(join(tmpdir(), "huffd-web-"));
  let server;
  let browser;

  before(async () => {
    server = await startServer();
    browser = await startBrowser();
  });

  after(async () => {
    server?.stop();
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  // Any script error, policy violation or request to another origin fails the test.
  async function visit(use, { url = server.url, width = 1200 } = {}) {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.on("console", (line) => /Content Security/.test(line.text()) && faults.push(line.text()));
    page.on(
      "request",
      (request) => request.url().includes(url.slice(0, -1)) || faults.push(request.url()),
    );
    await page.goto(url);
    await use(page);
    await page.close();
    assert.deepEqual(faults, []);
  }

  const upload = (page, name, buffer) =>
    page.setInputFiles("#file", { name, buffer, mimeType: "application/octet-stream" });

  async function download(page, start = () => page.click("#download")) {
    const [file] = await Promise.all([page.waitForEvent("download"), start()]);
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  }

  async function table(page, id) {
    await page.waitForSelector(`#${id} tr`);
    return page.$$eval(`#${id} tr`, (rows) =>
      rows.map((row) => Array.from(row.cells, (cell) => cell.textContent)),
    );
  }

  it("compresses an upload, recognises the download and gives the original back", () =>
    visit(async (page) => {
      await upload(page, "samples.bin", BINARY);
      const savings = await table(page, "savings");
      await page.click("#encode");
      const compressed = await download(page);
      assert.equal(compressed.name, "samples.bin.huff");
      assert.deepEqual(savings[0].slice(0, 2), [
        "native",
        compressed.bytes.length.toLocaleString("en"),
      ]);
      assert.equal(await page.$eval("#progress", (bar) => bar.value), 1);

      await upload(page, compressed.name, compressed.bytes);
      await page.getByText("It is compressed (native)").waitFor();
      await page.click("#decode");
      const original = await download(page);
      assert.equal(original.name, "samples.bin");
      assert.ok(original.bytes.equals(BINARY));
      await page.locator("#totals tr", { hasText: /^decode1293\.0 KiB/ }).waitFor();
    }));

  it("round-trips each other format", () =>
    visit(async (page) => {
      for (const format of ["gzip", "postorder", "preorder", "counts"]) {
        await page.fill("#text", OATMEAL);
        await page.selectOption("#format", format);
        await page.click("#encode");
        const compressed = await download(page);
        await upload(page, compressed.name, compressed.bytes);
        await page.click("#decode");
        assert.equal((await download(page)).bytes.toString(), OATMEAL, format);
      }
    }));

  it("analyses and compresses at the chosen level, and shows the models", () =>
    visit(async (page) => {
      await upload(page, "repeats.txt", Buffer.from(OATMEAL.repeat(9000)));
      const sizes = [];
      for (const [level, model] of [
        ["0", "huffman"],
        ["9", "matches"],
      ]) {
        await page.selectOption("#level", level);
        await page.locator("#models tr", { hasText: `${model}100.00%` }).waitFor();
        await page.click("#encode");
        sizes.push((await download(page)).bytes.length);
        assert.equal((await table(page, "savings"))[0][1], sizes.at(-1).toLocaleString("en"));
        assert.ok((await page.textContent("#curl")).includes(`encode?level=${level}`));
      }
      assert.ok(sizes[1] < sizes[0] / 10);
      await page.selectOption("#format", "counts");
      assert.ok(await page.isDisabled("#level"));
      assert.doesNotMatch(await page.textContent("#curl"), /level/);
    }));

  it("works under a path prefix", async (context) => {
    const prefixed = await startServer("--path-prefix", "/compress");
    context.after(prefixed.stop);
    await visit(
      async (page) => {
        await page.fill("#text", OATMEAL);
        await page.selectOption("#format", "gzip");
        await page.click("#encode");
        assert.equal(gunzipSync((await download(page)).bytes).toString(), OATMEAL);
        assert.match(await page.textContent("#curl"), /\/compress\/encode/);
      },
      { url: `${prefixed.url}compress/` },
    );
  });

  it("shows the server's analysis of typed text", () =>
    visit(async (page) => {
      const analysis = await (
        await fetch(`${server.url}stats`, { method: "POST", body: OATMEAL })
      ).json();
      await page.fill("#text", OATMEAL);
      const codes = await table(page, "codes");
      assert.deepEqual(codes[0].slice(0, 3), ["o", "3", "20.00%"]);
      const leaves = await page.locator("#tree text:has(tspan)").allTextContents();
      assert.equal(leaves.length, 9);
      for (const { byte, count, code } of analysis.symbols) {
        const name = byte === 32 ? "space" : String.fromCharCode(byte);
        assert.ok(leaves.includes(`${name} ${code} ×${count}`), name);
        assert.equal(codes.find((row) => row[0] === name)[3], code);
      }
      assert.equal(await page.locator("#histogram rect").count(), 9);
      assert.equal((await table(page, "savings")).length, 5);
    }));

  it("draws one symbol, and folds a large tree until asked for every leaf", () =>
    visit(async (page) => {
      const ends = page.locator("#tree text:has(tspan)");
      await page.fill("#text", "aaa");
      assert.deepEqual(await table(page, "codes"), [["a", "3", "100.00%", "no bits"]]);
      assert.equal(await ends.count(), 1);
      await upload(page, "samples.bin", BINARY);
      await page.waitForSelector("#whole-tree");
      assert.equal(await ends.count(), 24);
      await page.check("#whole-tree");
      assert.equal(await ends.count(), 256);
    }));

  it("takes a dropped file", () =>
    visit(async (page) => {
      const dataTransfer = await page.evaluateHandle(
        (bytes) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([new Uint8Array(bytes)], "notes.txt.gz"));
          return transfer;
        },
        [...gzipSync(OATMEAL)],
      );
      await page.dispatchEvent("#drop", "drop", { dataTransfer });
      await page.click("#decode");
      assert.deepEqual(await download(page), { name: "notes.txt", bytes: Buffer.from(OATMEAL) });
    }));

  it("shows file names and errors as text", () =>
    visit(async (page) => {
      const name = "<img src=x onerror=alert(1)>.gz";
      await upload(page, name, gzipSync(OATMEAL).subarray(0, 20));
      await page.click("#decode");
      await page.waitForSelector("#error");
      assert.match(await page.textContent("#error"), /gzip/);
      assert.ok((await page.textContent("#source")).startsWith(name));
      assert.equal(await page.locator("img").count(), 0);
      assert.ok(await page.isHidden("#download"));
    }));

  it("shows a curl command that works, whatever the name or text", () =>
    visit(async (page) => {
      const resultOfCommand = async (output) => {
        execFileSync("sh", ["-c", await page.textContent("#curl")], { cwd: folder, stdio: "pipe" });
        return gunzipSync(readFileSync(join(folder, output))).toString();
      };
      const odd = "-it's $(x) [1].txt";
      await page.selectOption("#format", "gzip");
      await page.fill("#text", odd);
      assert.equal(await resultOfCommand("text.txt.gz"), odd);
      writeFileSync(join(folder, odd), OATMEAL);
      await page.setInputFiles("#file", join(folder, odd));
      await page.getByText(`${odd}, 15 bytes`).waitFor();
      assert.equal(await resultOfCommand(`${odd}.gz`), OATMEAL);
    }));

  it("works by keyboard alone at phone width", () =>
    visit(
      async (page) => {
        for (const key of ["Tab", "Tab", "Tab"]) await page.keyboard.press(key);
        await page.keyboard.type(OATMEAL);
        for (const key of ["Tab", "ArrowDown", "Tab", "Enter"]) await page.keyboard.press(key);
        await page.waitForSelector("#download:focus");
        const { bytes } = await download(page, () => page.keyboard.press("Enter"));
        assert.equal(gunzipSync(bytes).toString(), OATMEAL);

        await upload(page, `${"long-name-".repeat(9)}.bin`, BINARY);
        await page.check("#whole-tree");
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
      },
      { width: 360 },
    ));

  it("asks for a token when the server needs one", async (context) => {
    writeFileSync(join(folder, "tokens"), "open-sesame\n");
    const guarded = await startServer("--token-file", join(folder, "tokens"));
    context.after(guarded.stop);
    await visit(
      async (page) => {
        await page.fill("#token", "wrong");
        await page.keyboard.press("Enter");
        await page.waitForSelector("#error");
        await page.fill("#token", "open-sesame");
        await page.keyboard.press("Enter");
        await page.waitForSelector("#token-form", { state: "hidden" });
        await page.fill("#text", OATMEAL);
        await page.selectOption("#format", "gzip");
        await page.click("#encode");
        assert.equal(gunzipSync((await download(page)).bytes).toString(), OATMEAL);
        assert.match(await page.textContent("#curl"), /Bearer \$TOKEN/);
      },
      { url: guarded.url },
    );
  });
});
