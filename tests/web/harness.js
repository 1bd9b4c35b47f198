// Starts the built huffd, HAProxy, and the machine's Chromium, or with HUFF_FIREFOX its Firefox.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import playwright from "playwright-core";

export const buildDir =
  process.env.HUFF_BUILD_DIR ?? fileURLToPath(new URL("../../build", import.meta.url));

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

async function whenHealthy(child, port) {
  const server = {
    url: `http://127.0.0.1:${port}/`,
    stop: () => child.kill("SIGKILL"),
    pause: () => child.kill("SIGSTOP"),
    resume: () => child.kill("SIGCONT"),
  };
  for (let tries = 0; tries < 200; tries++) {
    if (await fetch(`${server.url}healthz`).catch(() => false)) return server;
    await sleep(50);
  }
  server.stop();
  throw new Error(`${child.spawnfile} did not start`);
}

const stdio = ["ignore", "inherit", "inherit"];

export async function startServer(...flags) {
  const port = await freePort();
  const child = spawn(`${buildDir}/huffd`, ["--port", port, "--log-level", "warn", ...flags], {
    stdio,
  });
  return whenHealthy(child, port);
}

// HAProxy in front of `server`, with `rules` in its configuration, which is written to `path`.
export async function startProxy(server, rules, path) {
  const port = await freePort();
  writeFileSync(
    path,
    `global
      maxconn 100
    listen site
      mode http
      bind 127.0.0.1:${port}
      timeout connect 5s
      timeout client 60s
      timeout server 60s
      ${rules.join("\n")}
      server huffd ${new URL(server.url).host}\n`,
  );
  // Where `unpack_servers` in scripts/setup.sh looks.
  const unpacked = fileURLToPath(new URL("../../build/servers/usr/sbin", import.meta.url));
  const env = { PATH: `${process.env.PATH}:/usr/sbin:${unpacked}` };
  return whenHealthy(spawn("haproxy", ["-f", path], { stdio, env }), port);
}

export const isFirefox = Boolean(process.env.HUFF_FIREFOX);

// Playwright's `firefox` needs a patched build. A stock one speaks WebDriver BiDi.
export function startBrowser(firefoxDownloads = "") {
  if (isFirefox) {
    return playwright._bidiFirefox.launch({
      executablePath: process.env.HUFF_FIREFOX,
      firefoxUserPrefs: {
        "browser.download.dir": firefoxDownloads,
        "browser.download.folderList": 2,
        "browser.download.alwaysOpenPanel": false,
        // Playwright misses the return to a page that Firefox has kept whole.
        "browser.sessionhistory.max_total_viewers": 0,
      },
    });
  }
  return playwright.chromium.launch({
    executablePath:
      process.env.HUFF_CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}
