// Writes a file for the command, so that it appears whole or not at all.

import { randomUUID } from "node:crypto";
import { lstatSync, rmSync } from "node:fs";
import { link, open, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

const SIGNALS = /** @type {const} */ (["SIGHUP", "SIGINT", "SIGTERM"]);

/** @param {string} path */
function requireUnused(path) {
  if (lstatSync(path, { throwIfNoEntry: false })) {
    throw new Error(`${path} already exists; -f overwrites it`);
  }
}

/**
 * Unlike a rename, a link never replaces a file that has appeared meanwhile. Not every file system
 * has links.
 * @param {string} from
 * @param {string} to
 */
function moveWithoutReplacing(from, to) {
  return link(from, to).catch(() => {
    requireUnused(to);
    return rename(from, to);
  });
}

/**
 * @param {string} path
 * @param {AsyncIterable<Uint8Array>} content
 * @param {import("node:fs").Stats} original The file gets its time and permissions.
 * @param {boolean} mayReplace
 */
export async function writeWhole(path, content, original, mayReplace) {
  if (!mayReplace) requireUnused(path);
  const temporary = join(dirname(path), `.huffd-${randomUUID()}`);
  const discard = () => rmSync(temporary, { force: true });
  /** @param {NodeJS.Signals} signal */
  const discardAndEnd = (signal) => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, discardAndEnd);
  try {
    const file = await open(temporary, "wx", 0o600);
    try {
      await writeFile(file, content);
      // The original's rights for its group must not pass to another group.
      const hasGroup = await file.chown(-1, original.gid).then(
        () => true,
        () => false,
      );
      // A file system without permissions leaves the file as it is.
      await file.chmod(original.mode & (hasGroup ? 0o777 : 0o707)).catch(() => {});
      await file.utimes(original.atime, original.mtime);
      await file.sync();
    } finally {
      await file.close();
    }
    await (mayReplace ? rename : moveWithoutReplacing)(temporary, path);
  } finally {
    discard();
    for (const signal of SIGNALS) process.off(signal, discardAndEnd);
  }
}
