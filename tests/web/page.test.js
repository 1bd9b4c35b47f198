import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import {
  BINARY,
  download,
  folder,
  huff,
  LOG,
  OATMEAL,
  PHONE,
  prepareVisits,
  save,
  server,
  shown,
  table,
  upload,
  visit,
} from "./visit.js";

const levelsOf = (page) => page.locator("#level option").allTextContents();

describe("the web page", () => {
  prepareVisits();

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

      await upload(page, compressed.name, compressed.bytes);
      await page.getByText("It is compressed (native)").waitFor();
      await page.click("#decode");
      const original = await download(page);
      assert.equal(original.name, "samples.bin");
      assert.ok(original.bytes.equals(BINARY));
      await shown(page, "#status", "Its checksum is right");
      await page.locator("#totals tr", { hasText: /^decode1293\.0 KiB/ }).waitFor();
    }));

  it("recognises each other format that it wrote, and says if the result is unverified", () =>
    visit(async (page) => {
      for (const format of ["gzip", "zstd", "brotli", "postorder", "preorder", "counts"]) {
        await page.fill("#text", OATMEAL);
        await page.selectOption("#format", format);
        await page.click("#encode");
        const compressed = await download(page);
        await page.selectOption("#format", "native");
        await upload(page, compressed.name, compressed.bytes);
        await shown(page, "#source", `compressed (${format})`);
        await page.click("#decode");
        assert.deepEqual(await download(page), { name: "text.txt", bytes: Buffer.from(OATMEAL) });
        const isVerified = format === "gzip" || format === "zstd";
        await shown(page, "#status", isVerified ? "checksum is right" : /no checksum.*unverified/);
      }
    }));

  it("analyses and compresses at the chosen level, and shows the models", () =>
    visit(async (page) => {
      await upload(page, "repeats.txt", Buffer.from(OATMEAL.repeat(9000)));
      const sizes = [];
      for (const [level, model] of [
        ["0", "Short codes for frequent bytes huffman"],
        ["9", "Passages that repeat matches"],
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

  it("shows a visitor who drops a log what columns gain over zstd", () =>
    visit(async (page) => {
      await upload(page, "app.log", LOG);
      assert.match((await table(page, "models"))[0][0], /sorted into columns fields/);
      const sizes = Object.fromEntries(
        (await table(page, "savings")).map(([name, bytes]) => [name, bytes.replaceAll(",", "")]),
      );
      const share = Math.round((100 * sizes.native) / sizes.zstd);
      assert.ok(share < 70);
      await shown(page, "#comparison", `At level 3, native takes ${share}%`);
    }));

  it("offers each format's levels before Compress, and names the server's default", () =>
    visit(
      async (page) => {
        const top = async (selector) => (await page.locator(selector).boundingBox()).y;
        assert.ok((await top("#level")) < (await top("#encode")));
        for (const [format, count, usual] of [
          ["native", 10, "2"],
          ["zstd", 19, "3"],
          ["brotli", 12, "6"],
        ]) {
          await page.selectOption("#format", format);
          const levels = await levelsOf(page);
          assert.equal(levels.length, count);
          assert.equal(await page.inputValue("#level"), usual);
          assert.deepEqual(
            levels.filter((text) => /default/.test(text)),
            [`${usual}: the server's default`],
          );
        }
      },
      { flags: ["--level", "2"] },
    ));

  it("offers no level that the server would lower", () =>
    visit(
      async (page) => {
        assert.equal((await levelsOf(page)).length, 3);
        assert.equal(await page.inputValue("#level"), "2");
      },
      { flags: ["--max-level", "2"] },
    ));

  it("writes level 3 unless another is chosen", () =>
    visit(async (page) => {
      await upload(page, "app.log", LOG);
      await page.click("#encode");
      assert.ok((await download(page)).bytes.equals(huff(LOG, "-3")));
    }));

  it("marks the row that has the size of the download", () =>
    visit(async (page) => {
      await upload(page, "app.log", LOG);
      await page.selectOption("#level", "9");
      await page.selectOption("#format", "zstd");
      for (const level of ["3", "19"]) {
        await page.selectOption("#level", level);
        await shown(page, "#comparison", `zstd takes at level ${level}.`);
        await page.click("#encode");
        const sizeBytes = (await download(page)).bytes.length;
        await shown(page, "#savings .chosen", `zstd${sizeBytes.toLocaleString("en")}`);
      }
    }));

  it("drops a download that the command beside it would not give", () =>
    visit(async (page) => {
      await page.fill("#text", OATMEAL);
      for (const [control, value] of [
        ["#format", "gzip"],
        ["#level", "9"],
      ]) {
        await page.click("#encode");
        await page.waitForSelector("#download");
        await page.selectOption(control, value);
        assert.ok(await page.isHidden("#download"));
        assert.equal(await page.textContent("#status"), "");
      }
    }));

  it("shows every count of the tree at phone width", () =>
    visit(async (page) => {
      const assertAllInView = async () => {
        const { x, width } = await page.locator("#tree").boundingBox();
        const ends = await page.$$eval("#tree text", (labels) =>
          labels.map((label) => label.getBoundingClientRect().right),
        );
        assert.ok(ends.length > 0 && Math.max(...ends) <= x + width + 0.5);
      };
      for (const [name, content] of Object.entries({ OATMEAL, LOG, BINARY })) {
        await upload(page, name, content);
        await table(page, "codes");
        await assertAllInView();
      }
      await page.check("#whole-tree");
      await assertAllInView();
    }, PHONE));

  it("gives each bar of the histogram its byte and its count", () =>
    visit(
      async (page) => {
        const labels = () => page.locator("#histogram text").allTextContents();
        await page.fill("#text", "the quick brown fox jumps");
        await table(page, "codes");
        assert.deepEqual((await labels()).slice(0, 4), ["4", "space", "1", "b"]);
        assert.equal((await labels()).length, 2 * 20);
        await upload(page, "samples.bin", BINARY);
        await table(page, "codes");
        assert.equal((await labels()).length, 2 * 256);
      },
      { width: 360 },
    ));

  it("uses plain words for one byte, for none, and for data that grows", () =>
    visit(async (page) => {
      await page.fill("#text", "a");
      await shown(page, "#entropy", "1 byte with 1 distinct value.");
      await upload(page, "empty", "");
      await shown(page, "#source", "It is empty");
      assert.ok(await page.isHidden("#savings"));
      await upload(page, "noise", createHash("shake128", { outputLength: 2 ** 21 }).digest());
      await page.click("#encode");
      await shown(page, "#status", /it is \d+ bytes larger/);
      assert.equal((await table(page, "savings"))[0][2], "0.00%");
    }));

  it("works under a path prefix", () =>
    visit(
      async (page) => {
        await page.fill("#text", OATMEAL);
        await page.selectOption("#format", "gzip");
        await page.click("#encode");
        assert.equal(gunzipSync((await download(page)).bytes).toString(), OATMEAL);
        assert.match(await page.textContent("#curl"), /\/compress\/encode/);
      },
      { flags: ["--path-prefix", "/compress"], path: "compress/" },
    ));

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
      assert.equal((await table(page, "savings")).length, 6);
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
      await page.fill("#text", `${odd}\n`.repeat(12));
      assert.equal(await resultOfCommand("text.txt.gz"), `${odd}\n`.repeat(12));
      await upload(page, odd, OATMEAL);
      assert.equal(await resultOfCommand(`${odd}.gz`), OATMEAL);
    }));

  it("works by keyboard alone at phone width", () =>
    visit(
      async (page) => {
        for (const key of ["Tab", "Tab", "Tab"]) await page.keyboard.press(key);
        await page.keyboard.type(OATMEAL);
        for (const key of ["Tab", "ArrowDown", "Tab", "Tab", "Enter"])
          await page.keyboard.press(key);
        await page.waitForSelector("#download:focus");
        const { bytes } = await download(page, () => page.keyboard.press("Enter"));
        assert.equal(gunzipSync(bytes).toString(), OATMEAL);

        await upload(page, `${"long-name-".repeat(9)}.bin`, BINARY);
        await page.check("#whole-tree");
        const { scrollWidth, clientWidth } = await page.$eval(
          "html",
          ({ scrollWidth, clientWidth }) => ({ scrollWidth, clientWidth }),
        );
        assert.equal(scrollWidth, clientWidth);
      },
      { width: 360 },
    ));

  it("asks for a token when the server needs one", () =>
    visit(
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
      { flags: ["--token-file", save("tokens", "open-sesame\n")] },
    ));
});
