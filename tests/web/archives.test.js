// The page's view of the archives.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { download, folder, LOG, PHONE, prepareVisits, save, shown, visit } from "./visit.js";

const LINES = LOG.split("\n").slice(0, -1);
const ODD = `it's "$(id)" \`id\` [a]{b} & 100% + #é\\`;

const keeping = (...flags) => ({
  flags: ["--archive-dir", mkdtempSync(join(folder, "archives-")), ...flags],
});
const texts = (page, selector) => page.locator(selector).allTextContents();
const rows = (page) => texts(page, "#lines > div > div");
const settled = (page) => page.waitForSelector('#found[aria-busy="false"]');

async function append(site, name, body, headers = {}) {
  const reply = await fetch(`${site.url}archives/${name}`, { method: "POST", body, headers });
  assert.equal(reply.status, 204);
}

async function stock(page, site, archives) {
  for (const [name, body] of Object.entries(archives)) await append(site, name, body);
  await page.click("#refresh");
  await page.waitForSelector("#pattern");
}

async function submit(page, text) {
  await page.fill("#pattern", text);
  await page.press("#pattern", "Enter");
}

async function search(page, text) {
  await submit(page, text);
  await settled(page);
}

async function runShown(page, selector, env = {}) {
  const command = await page.textContent(selector);
  const options = { cwd: folder, env: { ...process.env, ...env }, stdio: "pipe" };
  return execFileSync("sh", ["-c", command], options).toString();
}

describe("the web page's archives", () => {
  prepareVisits();

  it("are absent from a server that keeps none, which a link to a search is told", () =>
    visit(async (page, site) => {
      await page.waitForFunction(() =>
        performance.getEntriesByType("resource").some(({ name }) => name.endsWith("/archives")),
      );
      assert.ok(await page.isHidden("#archives"));
      await page.goto(`${site.url}#archive=shop`);
      await page.reload();
      await shown(page, "#search-error", "--archive-dir");
    }));

  it("lead from an empty server to the newest lines, to more, and to all", () =>
    visit(async (page, site) => {
      await shown(page, "#no-archives", "No archives yet");
      save("app.log", LOG);
      await runShown(page, "#append-curl");
      await stock(page, site, { empty: "" });
      assert.match(
        (await texts(page, "#archive-rows td")).join("|"),
        /^app\|\d+\.\d KiB\|[^|]+\|\d\d\.\d\d%\|[-\d]{10} [:\d]{8}Z\|empty\|0 bytes\|/,
      );
      await page.click("#archive-rows a");
      await shown(page, "#search-status", "newest 200 lines");
      assert.deepEqual(await rows(page), LINES.slice(-200));
      await page.click("#more");
      await shown(page, "#search-status", "newest 1,000 lines");
      assert.deepEqual(await rows(page), LINES.slice(-1000));
      const { name, bytes } = await download(page, () => page.click("#download-all"));
      assert.deepEqual([name, bytes.toString()], ["app.log", LOG]);
    }, keeping()));

  it("mark matches, follow links and Back, and name what is wrong", () =>
    visit(async (page, site) => {
      await stock(page, site, { shop: "a\nb\nc\nError 1.5\nd\ne\nf\nerror 125\n" });
      await search(page, "1.5");
      assert.deepEqual(await rows(page), ["b", "c", "Error 1.5", "d", "e"]);
      assert.deepEqual(await texts(page, "#lines .context"), ["b", "c", "d", "e"]);
      await page.check("#regex");
      await page.check("#ignore-case");
      await page.fill("#since", "1h");
      await search(page, "ERROR\\ [[:digit:]]+");
      assert.deepEqual(await texts(page, "mark"), ["Error 1", "error 125"]);
      await page.reload();
      await shown(page, "mark", "error 125");
      assert.equal(await page.inputValue("#since"), "1h");
      await page.goBack();
      await shown(page, "mark", "1.5");
      assert.equal(await page.isChecked("#regex"), false);

      for (const [link, place, words] of [
        ["shop&until=7d", "status", "No lines found"],
        ["shop&since=yesterday", "error", /since is .yesterday/],
        ["shop&regex=(", "error", /\(.*\(/],
        ["gone", "error", /no archive .gone/],
      ]) {
        await page.goto(`${site.url}#archive=${link}`);
        await shown(page, `#search-${place}`, words);
        assert.ok(await page.isHidden("#lines"));
      }
    }, keeping()));

  it("keep hostile lines as text, and outlast long lines and slow patterns", () =>
    visit(async (page, site) => {
      const markup = "<img src=x onerror=alert(1)>";
      const long = `${"x".repeat(3e6)}needle${"y".repeat(3e6)}`;
      await stock(page, site, { odd: `${markup}\x1b[31m\u202e\r\n${long}\n${"a".repeat(60)}!b\n` });
      await search(page, "needle");
      const [hostile, clipped] = await rows(page);
      assert.equal(hostile, `${markup}␛[31m\ufffd`);
      assert.match(clipped, /^ \[2,999,800 more characters\] x{200}needley{1794} \[2,998,206 /);
      assert.deepEqual(await texts(page, "mark"), ["needle"]);

      await page.check("#regex");
      for (const pattern of ["^(a+)+$|!b", "\\Q!b\\E"]) {
        await search(page, pattern);
        await shown(page, "#search-status", "Matches are not marked");
        assert.match((await rows(page)).at(-1), /!b$/);
      }

      await append(site, "wide", `${"w".repeat(2000)}\n`.repeat(300));
      await page.goto(`${site.url}#archive=wide&tail=1000`);
      await shown(page, "#search-status", /^250 lines.*The start is left out/);
    }, keeping()));

  it("drop a search for a newer one, and tell of damaged files", () => {
    const options = keeping();
    return visit(async (page, site) => {
      await stock(page, site, { shop: "old\nnew\n" });
      const day = join(options.flags[1], "shop", "2020-01-01");
      const time = "20200101T000000.000000Z";
      mkdirSync(day);
      writeFileSync(join(day, `${time}-${time}-0123456789abcdef.huff`), "\x89HUF", "latin1");
      site.pause();
      await submit(page, "old");
      await shown(page, "#searching", "Searching");
      const [dropped] = await Promise.all([
        page.waitForEvent("requestfailed"),
        submit(page, "new"),
      ]);
      assert.match(dropped.url(), /contains=old/);
      site.resume();
      await shown(page, "#search-error", "1 damaged file");
      assert.deepEqual(await texts(page, "mark"), ["new"]);
    }, options);
  });

  it("work by keyboard on a phone, with a token, behind a path prefix", () => {
    const TOKEN = "0123456789abcdef0123456789abcdef";
    const name = "n".repeat(64);
    return visit(
      async (page, site) => {
        await append(site, name, `${ODD}\n`, { Authorization: `Bearer ${TOKEN}` });
        await page.fill("#token", TOKEN);
        await page.keyboard.press("Enter");
        await page
          .getByRole("searchbox", { name: "Search for" })
          .and(page.locator(":focus"))
          .waitFor();
        await page.keyboard.insertText(ODD);
        await page.keyboard.press("Enter");
        await settled(page);
        assert.deepEqual(await texts(page, "mark"), [ODD]);
        assert.match(await page.textContent("#search-curl"), /\/tools\/archives\//);
        assert.equal(await runShown(page, "#search-curl", { TOKEN }), `${ODD}\n`);
        assert.ok(!(page.url() + (await page.content())).includes(TOKEN));
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

        await page.reload();
        await page.fill("#token", TOKEN);
        await page.keyboard.press("Enter");
        await shown(page, "mark", ODD);
      },
      {
        ...keeping("--token-file", save("tokens", `${TOKEN} # web append=* read=*\n`)),
        ...PHONE,
        rules: ["http-request replace-path /tools(/.*) \\1"],
        path: "tools/",
      },
    );
  });
});
