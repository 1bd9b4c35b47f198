// The web page with a server that has dictionaries, and behind a proxy.

import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import {
  download,
  folder,
  huff,
  LOG,
  prepareVisits,
  save,
  shown,
  table,
  upload,
  visit,
} from "./visit.js";

const NEXT_LOG = `${LOG.slice(9000)}one more line\n`;
const dictionaries = join(folder, "dictionaries");
const packed = (format, name) =>
  huff(NEXT_LOG, "--format", format, "-D", join(dictionaries, `${name}.dict`));

describe("the web page, in its surroundings", () => {
  prepareVisits();
  before(() => {
    mkdirSync(dictionaries);
    huff(LOG, "train", "--lines", "-o", join(dictionaries, "trained.dict"));
    save("dictionaries/old <b>&.dict", LOG);
  });
  const stocked = { flags: ["--dictionary-dir", dictionaries] };

  it("finds a dictionary that the file names", () =>
    visit(async (page) => {
      for (const [format, name] of [
        ["native", "trained"],
        ["native", "old <b>&"],
        ["zstd", "trained"],
      ]) {
        await upload(page, `${name}.${format}`, packed(format, name));
        await page.click("#decode");
        assert.equal((await download(page)).bytes.toString(), NEXT_LOG);
      }
    }, stocked));

  it("offers the server's dictionaries for a zstd file that names none", () =>
    visit(async (page) => {
      await upload(page, "patch.zst", packed("zstd", "old <b>&"));
      for (const name of ["", "trained"]) {
        await page.selectOption("#dictionary", name);
        await page.click("#decode");
        await shown(page, "#error", "Choose the right one under Dictionary");
      }
      await page.selectOption("#dictionary", "old <b>&");
      assert.match(await page.textContent("#curl"), /decode\?dictionary=old%20%3Cb%3E%26/);
      await page.click("#decode");
      assert.equal((await download(page)).bytes.toString(), NEXT_LOG);
      await shown(page, "#status", "Its checksum is right");

      await upload(page, "other.huff", packed("native", "trained"));
      assert.ok(await page.isHidden("#dictionary"));
      assert.doesNotMatch(await page.textContent("#curl"), /dictionary/);
    }, stocked));

  it("explains each kind of file whose dictionary the server lacks", () =>
    visit(async (page) => {
      for (const format of ["native", "zstd"]) {
        for (const name of ["trained", "old <b>&"]) {
          await upload(page, `${name}.${format}`, packed(format, name));
          await page.click("#decode");
          await shown(page, "#error", /with a dictionary.*huff -d -D DICTIONARY/);
        }
      }
    }));

  it("works behind a proxy that has it under a path, and compresses replies", () =>
    visit(
      async (page) => {
        await upload(page, "app.log", LOG);
        await table(page, "savings");
        await page.click("#encode");
        assert.match(await page.textContent("#curl"), /\/tools\/encode/);
        await upload(page, "app.log.huff", (await download(page)).bytes);
        await page.click("#decode");
        assert.equal((await download(page)).bytes.toString(), LOG);
        await shown(page, "#status", "Its checksum is right");
      },
      {
        rules: ["http-request replace-path /tools(/.*) \\1", "compression algo gzip"],
        path: "tools/",
      },
    ));

  for (const [what, answer] of [
    ["sign-in page", "return status 200 content-type text/html string <form>"],
    ["JSON", "return status 200 content-type application/json string {}"],
    ["redirect", "redirect code 303 location /healthz"],
    ["refusal", "deny deny_status 401"],
  ]) {
    it(`does not take a proxy's ${what} for a result`, () =>
      visit(
        async (page) => {
          await page.fill("#text", "one");
          await shown(page, "#error", "Something other than huffd answered");
          await page.click("#encode");
          await shown(page, "#actions + #error", "Something other than huffd answered");
          for (const id of ["#download", "#savings", "#token"]) assert.ok(await page.isHidden(id));
        },
        { rules: [`http-request ${answer} if METH_POST`] },
      ));
  }
});
