// The web page when something goes wrong: what it says, where, and what it still shows.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { isFirefox } from "./harness.js";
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
  shown,
  table,
  upload,
  visit,
} from "./visit.js";

const MIB = 2 ** 20;
const guarded = () => ({ flags: ["--token-file", save("tokens", "open-sesame\n")], ...PHONE });

function sparseFile(name, sizeBytes) {
  truncateSync(save(name, ""), sizeBytes);
  return join(folder, name);
}

async function assertErrorInViewBelow(page, cause, words) {
  await shown(page, "#error", words);
  const error = await page.locator("#error").boundingBox();
  const { y, height } = await page.locator(cause).boundingBox();
  assert.ok(y >= 0 && error.y + error.height <= PHONE.height, "in view");
  assert.ok(Math.abs(error.y - y - height) < 20, "beside its cause");
}

describe("the web page, after a mishap", () => {
  prepareVisits();

  it("guesses a format without a magic from the content, under any name", () =>
    visit(async (page) => {
      for (const format of ["preorder", "counts"]) {
        await upload(page, `${format}.bin`, huff(BINARY, "--format", format));
        await shown(page, "#source", `may be compressed (${format})`);
        await page.click("#decode");
        assert.ok((await download(page)).bytes.equals(BINARY));
      }
      for (const plain of [OATMEAL.repeat(9), BINARY]) {
        await upload(page, `plain-${plain.length}`, plain);
        assert.ok(await page.isHidden("#decode"));
      }
    }));

  it("says that a file whose magic is lost may be damaged, and lets it be tried", () =>
    visit(async (page) => {
      await upload(page, "hit.huff", huff(BINARY).fill(0x88, 0, 1));
      await shown(page, "#source", "may be damaged");
      await page.click("#decode");
      await assertErrorInViewBelow(page, "#actions", "damaged, or in another format");
    }, PHONE));

  it("calls a result verified only if the server does", () =>
    visit(async (page) => {
      const pzstd = (...flags) => execFileSync("pzstd", ["-qc", ...flags], { input: OATMEAL });
      const unchecked = pzstd("--no-check");
      unchecked[unchecked.indexOf("oatmeal")] ^= 1;
      for (const [name, content, verdict] of [
        ["whole.zst", pzstd(), "checksum is right"],
        ["hit.zst", unchecked, "unverified"],
        ["joined.zst", Buffer.concat([huff(OATMEAL, "--format", "zstd"), unchecked]), "unverified"],
      ]) {
        await upload(page, name, content);
        await page.click("#decode");
        await shown(page, "#status", verdict);
      }
    }));

  it("says that an empty file is empty, whatever its name", () =>
    visit(async (page) => {
      for (const name of ["empty.huff", "empty.br", "empty.gz"]) {
        await upload(page, name, "");
        await shown(page, "#source", "It is empty");
        assert.ok(await page.isHidden("#decode"));
      }
    }));

  it("keeps Compress first for a plain file, whatever the format", () =>
    visit(async (page) => {
      const buttons = (selector) => page.locator(`#actions ${selector}`).allTextContents();
      await page.selectOption("#format", "brotli");
      await upload(page, "app.log", LOG);
      assert.deepEqual(await buttons("button"), ["Compress", "Decompress as brotli"]);
      assert.deepEqual(await buttons(".second"), ["Decompress as brotli"]);
      await upload(page, "app.log.huff", huff(LOG));
      assert.deepEqual(await buttons("button"), ["Decompress", "Compress"]);
      assert.deepEqual(await buttons(".second"), ["Compress"]);
    }));

  it("leaves the focus in the text until the token is entered", () =>
    visit(async (page) => {
      await page.click("#text");
      await page.keyboard.type("one ");
      await assertErrorInViewBelow(page, "#token-row", "Enter a token");
      await page.keyboard.type("two");
      assert.equal(await page.inputValue("#text"), "one two");
    }, guarded()));

  it("refuses a wrong token beside its field, and takes one in curly quotes", () =>
    visit(async (page) => {
      const enter = async (token) => {
        await page.fill("#token", token);
        await page.keyboard.press("Enter");
      };
      await enter("wrong");
      await assertErrorInViewBelow(page, "#token-row", "does not accept this token");
      await enter("open–sesame");
      await assertErrorInViewBelow(page, "#token-row", "cannot hold the character –");
      await enter(" “open-sesame”\u200b");
      await page.waitForSelector("#token-form", { state: "hidden" });
      assert.ok(await page.isHidden("#error"));
    }, guarded()));

  it("names the limit beside a file that is over it, and drops the earlier analysis", () =>
    visit(
      async (page) => {
        await page.fill("#text", OATMEAL);
        await table(page, "savings");
        await page.setInputFiles("#file", sparseFile("large", 2 * MIB));
        await assertErrorInViewBelow(page, "#source", "limit of 1.0 MiB");
        assert.ok(await page.isHidden("#savings"));

        // Only the server can refuse these, and it does so while the upload goes on.
        for (const [name, sizeBytes] of [
          ["bomb.huff", 0],
          ["long.huff", 48 * MIB],
        ]) {
          const path = save(name, huff(Buffer.alloc(2 * MIB)));
          if (sizeBytes) truncateSync(path, sizeBytes);
          await page.setInputFiles("#file", path);
          await shown(page, "#source", name);
          await page.click("#decode");
          await assertErrorInViewBelow(page, "#source", "limit of 1.0 MiB");
        }
      },
      { flags: ["--max-size", "1MiB"], ...PHONE },
    ));

  it("says that the file changed, and takes it again", () =>
    visit(async (page) => {
      await upload(page, "app.log", OATMEAL);
      await table(page, "savings");
      appendFileSync(join(folder, "app.log"), " and more");
      await page.click("#encode");
      await shown(page, "#error", "The file changed");
      assert.ok(await page.isHidden("#savings"));
      await page.setInputFiles("#file", join(folder, "app.log"));
      await page.click("#encode");
      assert.equal(huff((await download(page)).bytes, "-d").toString(), `${OATMEAL} and more`);
      truncateSync(join(folder, "app.log"), 3);
      await page.click("#encode");
      await shown(page, "#error", "The file changed");
    }));

  it("shows no analysis of earlier text when the server has gone", () =>
    visit(
      async (page, site) => {
        await page.fill("#text", OATMEAL);
        await table(page, "savings");
        site.stop();
        await page.fill("#text", "other text");
        await shown(page, "#error", "out of reach");
        assert.ok(await page.isHidden("#savings"));
      },
      { flags: [] },
    ));

  it("shows what it would send after a link and the way back", () =>
    visit(async (page, site) => {
      await page.fill("#text", OATMEAL);
      await page.selectOption("#format", "counts");
      await page.goto(`${site.url}healthz`);
      await page.evaluate(() => history.back());
      await page.waitForSelector("#totals tr");
      // A browser may bring back the whole page or load it anew, but not half of each.
      const isKept = (await page.inputValue("#text")) === OATMEAL;
      assert.equal(await page.inputValue("#format"), isKept ? "counts" : "native");
      assert.equal(await page.isEnabled("#encode"), isKept);
      assert.match(await page.textContent("#curl"), isKept ? /oatmeal.*counts/ : /FILE.*level=3/);
    }));

  it(
    "refuses a dropped folder",
    { skip: isFirefox && "only Chromium can be made to drop one" },
    () =>
      visit(async (page) => {
        await page.fill("#text", OATMEAL);
        await table(page, "savings");
        mkdirSync(join(folder, "logs"));
        const devTools = await page.context().newCDPSession(page);
        const data = { items: [], files: [join(folder, "logs")], dragOperationsMask: 1 };
        for (const type of ["dragEnter", "dragOver", "drop"]) {
          await devTools.send("Input.dispatchDragEvent", { type, x: 100, y: 150, data });
        }
        await shown(page, "#error", "logs is a folder");
        assert.ok((await page.isHidden("#savings")) && (await page.isDisabled("#encode")));
        assert.equal(await page.inputValue("#text"), "");
      }),
  );

  it("labels long work, and lets it be cancelled", () =>
    visit(
      async (page, site) => {
        site.pause();
        await upload(page, "samples.bin", BINARY);
        await page.click("#encode");
        for (const [task, activity, heir] of [
          ["#analysing", "Analysing", "format"],
          ["#coding", "Compressing", "encode"],
        ]) {
          await shown(page, `${task} label`, activity);
          await page.press(`${task} button`, "Enter");
          assert.ok(await page.isHidden(task));
          assert.equal(await page.evaluate(() => document.activeElement.id), heir);
        }
        await shown(page, "#status", "Cancelled");
        site.resume();
        await page.click("#encode");
        assert.ok(huff((await download(page)).bytes, "-d").equals(BINARY));
        assert.ok((await page.isHidden("#error")) && (await page.isHidden("#savings")));
      },
      { flags: [] },
    ));
});
