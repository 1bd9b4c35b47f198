#!/usr/bin/env node
// `npx huffd`: the native format on the command line, where huff is not built.

import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { loadDictionary } from "./dictionary.js";
import { decoderOpener, encoderOpener } from "./options.js";
import { writeWhole } from "./output-file.js";

const SUFFIX = ".huff";
const HELP = `Usage: npx huffd [OPTION...] [FILE...]
Compresses each FILE to FILE.huff, or with -d restores it. The input is kept.
With no FILE, or with -, it goes from standard input to standard output.

  -d, --decompress       Decompress
  -c, --stdout           Write to standard output
  -f, --force            Overwrite files, and write compressed data to a terminal
  -D, --dictionary FILE  A trained dictionary, or the data's previous version
      --level N          0 to 9; the default is 3
  -h, --help             Show this
`;

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      decompress: { type: "boolean", short: "d" },
      stdout: { type: "boolean", short: "c" },
      force: { type: "boolean", short: "f" },
      dictionary: { type: "string", short: "D" },
      level: { type: "string" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (!/^\d$/.test(values.level ?? "0")) throw new Error("--level must be 0 to 9");
  return { ...values, files: positionals.length > 0 ? positionals : ["-"] };
}

/** @typedef {ReturnType<typeof readArguments>} Arguments */
/** @typedef {import("./dictionary.js").Dictionary} Dictionary */

/**
 * Unlike a DecodeStream, it gives all that verified before it fails.
 * @param {string} file
 * @param {Arguments} flags
 * @param {Dictionary} [dictionary]
 */
async function* coded(file, { decompress, level }, dictionary) {
  const open = decompress
    ? decoderOpener({ dictionary })
    : encoderOpener({ dictionary, level: level === undefined ? undefined : Number(level) });
  const coder = await open();
  try {
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      yield* coder.write(chunk);
    }
    yield* coder.finish();
  } finally {
    coder.free();
  }
}

/**
 * @param {string} file
 * @param {Arguments} flags
 */
function outputName(file, { decompress, force }) {
  const hasSuffix = basename(file).toLowerCase().slice(1).endsWith(SUFFIX);
  if (decompress) {
    if (hasSuffix) return file.slice(0, -SUFFIX.length);
    throw new Error(`the name does not end in ${SUFFIX}; -c writes to standard output`);
  }
  if (force || !/\.(huff|gz|tgz|zstd?|br|xz|bz2|lz4)$/i.test(file)) return file + SUFFIX;
  throw new Error("the name says that it is compressed already; -f compresses it again");
}

/**
 * @param {string} file
 * @param {Arguments} flags
 * @param {Dictionary} [dictionary]
 */
async function codeFile(file, flags, dictionary) {
  const content = coded(file, flags, dictionary);
  if (file !== "-" && !flags.stdout) {
    return writeWhole(outputName(file, flags), content, await stat(file), flags.force === true);
  }
  const meetsTerminal = flags.decompress
    ? file === "-" && process.stdin.isTTY
    : process.stdout.isTTY;
  if (meetsTerminal && !flags.force) {
    throw new Error("compressed data does not belong on a terminal; see --help");
  }
  for await (const part of content) {
    await new Promise((resolve) => process.stdout.write(part, resolve));
  }
}

/**
 * @param {string} subject
 * @param {unknown} error
 */
function complain(subject, error) {
  console.error(`huffd: ${subject}: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}

/** @param {Arguments} flags */
async function readDictionary({ dictionary, decompress }) {
  if (dictionary === undefined) return undefined;
  const bytes = await readFile(dictionary);
  // That is what a failed command leaves. The library takes it, so data may still need one.
  if (bytes.length === 0 && !decompress) throw new Error("it is empty");
  return loadDictionary(bytes);
}

/** @param {Arguments} flags */
async function run(flags) {
  if (flags.help) return void process.stdout.write(HELP);
  let dictionary;
  try {
    dictionary = await readDictionary(flags);
  } catch (error) {
    return complain(`the dictionary ${flags.dictionary}`, error);
  }
  for (const file of flags.files) {
    await codeFile(file, flags, dictionary).catch((error) =>
      complain(file === "-" ? "standard input" : file, error),
    );
  }
}

// A reader that has seen enough, such as head, needs no message.
process.stdout.on("error", (error) => {
  if (error.code !== "EPIPE") complain("standard output", error);
  process.exit(1);
});

try {
  await run(readArguments());
} catch (error) {
  complain("usage", error);
  process.exitCode = 2;
}
