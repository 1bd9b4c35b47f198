// Calls to the huffd that served this page.

import { Failure, FileChanged, foreignReply, overLimit, refusal } from "./failures.js";

/**
 * @typedef {{byte: number, count: number, code: string}} SymbolCode
 * @typedef {{compressed_bytes: number | null, space_saving: number | null,
 *   level?: number}} FormatSize
 * @typedef {{model: string, original_bytes: number, compressed_bytes: number}} ModelShare
 * @typedef {{original_bytes: number, entropy_bits_per_byte: number, mean_code_bits: number,
 *   symbols: SymbolCode[], formats: Record<string, FormatSize>, models: ModelShare[]}} Analysis
 * @typedef {{level: number, zstd_level?: number}} AnalysisLevels
 * @typedef {{requests: number, original_bytes: number, compressed_bytes: number,
 *   space_saving: number | null}} Sums
 * @typedef {{version: string, cpu: string, default_level: number, max_level?: number,
 *   max_size_bytes: number, encode: Sums, decode: Sums}} Totals
 * @typedef {{name: string, original_bytes: number, stored_bytes: number,
 *   last: string | null}} Archive
 * @typedef {{direction: "sent" | "received", loaded: number, total: number}} Progress
 * @typedef {{signal?: AbortSignal, onProgress?: (progress: Progress) => void}} Call
 */

const MAX_RECOUNTED_BYTES = 256 * 2 ** 20;

// Kept for the life of the page only.
let token = "";
let maxSizeBytes = Number.POSITIVE_INFINITY;

/**
 * Drops the curly quotes and the invisible characters that come with a token copied from a chat.
 * @param {string} pasted
 */
export function useToken(pasted) {
  const bare = pasted.replace(/^[\s\p{Cf}\p{Pi}\p{Pf}„‚]+|[\s\p{Cf}\p{Pi}\p{Pf}]+$/gu, "");
  const odd = /[^ -~]/u.exec(bare)?.[0];
  if (odd) throw new Failure("token", `A token cannot hold the character ${odd}. Copy it again.`);
  token = bare;
}

export function hasToken() {
  return token !== "";
}

/**
 * Uses XMLHttpRequest because fetch does not report an upload's progress. The result has the
 * status 0 if no answer came.
 * @param {string} target
 * @param {Blob | undefined} body
 * @param {Call} call
 * @returns {Promise<XMLHttpRequest>}
 */
function exchange(target, body, { signal, onProgress }) {
  return new Promise((resolve) => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open(body ? "POST" : "GET", target);
    request.responseType = "blob";
    if (body) request.setRequestHeader("Content-Type", "application/octet-stream");
    if (token) request.setRequestHeader("Authorization", `Bearer ${token}`);
    request.upload.onprogress = ({ loaded, total }) =>
      onProgress?.({ direction: "sent", loaded, total });
    request.onprogress = ({ loaded, total }) =>
      onProgress?.({ direction: "received", loaded, total });
    request.onloadend = () => resolve(request);
    signal?.addEventListener("abort", () => request.abort());
    request.send(body);
  });
}

/** @param {Blob} blob */
async function countBytes(blob) {
  const reader = blob.stream().getReader();
  for (let count = 0; ; ) {
    const { value } = await reader.read();
    if (!value) return count;
    count += value.length;
  }
}

/**
 * Chromium refuses to read a file that has changed. Firefox would send only the old length of one
 * that has grown, which only reading it through shows, and would wait for ever on a shorter one.
 * @param {Blob} body
 */
async function requireUnchanged(body) {
  const part = body.size <= MAX_RECOUNTED_BYTES ? body : body.slice(-1);
  if ((await countBytes(part).catch(() => -1)) !== part.size) throw new FileChanged();
}

/**
 * @param {string} target
 * @param {Blob} [body]
 * @param {Call} [call]
 */
async function send(target, body, call = {}) {
  // A browser may upload all of a body before it reads the refusal. Compressed data may be a little
  // over the limit, which counts the original.
  if (body && body.size > maxSizeBytes && !target.startsWith("decode")) {
    throw overLimit("This input", maxSizeBytes);
  }
  if (body) await requireUnchanged(body);
  const reply = await exchange(target, body, call);
  if (reply.status === 200) return reply;
  if (body) await requireUnchanged(body);
  if (reply.status === 0) {
    throw new Failure("request", "The server is out of reach, or the connection broke. Try again.");
  }
  const isProblem = reply.getResponseHeader("Content-Type")?.startsWith("application/problem+json");
  throw refusal(isProblem ? JSON.parse(await reply.response.text()) : reply, hasToken());
}

/**
 * @param {string} member One that huffd's answer always has.
 * @param {Parameters<typeof send>} request
 */
async function askFor(member, ...request) {
  const reply = await send(...request);
  const answer = await new Response(reply.response).json().catch(() => null);
  if (answer?.[member] === undefined) throw foreignReply();
  return answer;
}

/**
 * Compresses or decompresses. `format` is that of the compressed side.
 * @param {string} target
 * @param {Blob} body
 * @param {Call} call
 * @returns {Promise<{result: Blob, format: string, isVerified: boolean}>}
 */
export async function convert(target, body, call) {
  const reply = await send(target, body, call);
  const format = reply.getResponseHeader("Huff-Format");
  if (!format) throw foreignReply();
  const isVerified = reply.getResponseHeader("Huff-Checksum") === "verified";
  return { result: reply.response, format, isVerified };
}

/**
 * @param {Blob} body
 * @param {AnalysisLevels} levels
 * @param {Call} call
 * @returns {Promise<Analysis>}
 */
export function analyse(body, { level, zstd_level }, call) {
  const query = `level=${level}${zstd_level === undefined ? "" : `&zstd_level=${zstd_level}`}`;
  return askFor("formats", `stats?${query}`, body, call);
}

/** @returns {Promise<Totals>} */
export async function totals() {
  const answer = await askFor("max_size_bytes", "stats");
  maxSizeBytes = answer.max_size_bytes;
  return answer;
}

export async function dictionaryNames() {
  /** @type {{dictionaries: {name: string}[]}} */
  const { dictionaries } = await askFor("dictionaries", "dictionaries");
  return dictionaries.map(({ name }) => name);
}

/** @returns {Promise<Archive[]>} */
export async function listArchives() {
  return (await askFor("archives", "archives")).archives;
}

/**
 * @param {string} target
 * @param {Call} call
 * @returns {Promise<{lines: Blob, damagedFiles: number}>}
 */
export async function readArchive(target, call) {
  const reply = await send(target, undefined, call);
  if (!reply.getResponseHeader("Content-Type")?.startsWith("text/plain")) throw foreignReply();
  const damagedFiles = Number(reply.getResponseHeader("Huff-Damaged-Files"));
  return { lines: reply.response, damagedFiles };
}
