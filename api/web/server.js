// Calls to the huffd that served this page.

/**
 * @typedef {{byte: number, count: number, code: string}} SymbolCode
 * @typedef {{compressed_bytes: number | null, space_saving: number | null}} FormatSize
 * @typedef {{model: string, original_bytes: number, compressed_bytes: number}} ModelShare
 * @typedef {{original_bytes: number, entropy_bits_per_byte: number, mean_code_bits: number,
 *   symbols: SymbolCode[], formats: Record<string, FormatSize>, models: ModelShare[]}} Analysis
 * @typedef {{requests: number, original_bytes: number, compressed_bytes: number,
 *   space_saving: number | null}} Sums
 * @typedef {{version: string, cpu: string, encode: Sums, decode: Sums}} Totals
 * @typedef {{body?: Blob, signal?: AbortSignal, onProgress?: (share: number) => void}} Call
 */

export class NeedsToken extends Error {}

// Kept for the life of the page only.
let token = "";

/** @param {string} value */
export function useToken(value) {
  token = value;
}

export function hasToken() {
  return token !== "";
}

/** @param {XMLHttpRequest} request */
async function failureOf(request) {
  let detail = `The server answered ${request.status} ${request.statusText}`;
  if (request.getResponseHeader("Content-Type")?.startsWith("application/problem+json")) {
    detail = JSON.parse(await request.response.text()).detail;
  }
  return request.status === 401 ? new NeedsToken(detail) : new Error(detail);
}

/**
 * Uses XMLHttpRequest because fetch does not report an upload's progress.
 * @param {string} target
 * @param {Call} call
 * @returns {Promise<Blob>}
 */
export function send(target, { body, signal, onProgress }) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open(body ? "POST" : "GET", target);
    request.responseType = "blob";
    if (body) request.setRequestHeader("Content-Type", "application/octet-stream");
    if (token) request.setRequestHeader("Authorization", `Bearer ${token}`);
    // The upload is the first half of the way, the download the second.
    request.upload.onprogress = (event) => onProgress?.(event.loaded / (event.total || 1) / 2);
    request.onprogress = (event) => onProgress?.(0.5 + event.loaded / (event.total || 1) / 2);
    request.onload = () =>
      request.status === 200 ? resolve(request.response) : failureOf(request).then(reject, reject);
    request.onerror = () =>
      reject(new Error("The request failed: the server is out of reach, or the file unreadable."));
    request.onabort = () => reject(signal?.reason);
    signal?.addEventListener("abort", () => request.abort());
    request.send(body);
  });
}

/**
 * @param {string} level Empty for the server's default.
 * @param {Call} call
 * @returns {Promise<Analysis>}
 */
export async function analyse(level, call) {
  return JSON.parse(await (await send(level ? `stats?level=${level}` : "stats", call)).text());
}

/** @returns {Promise<Totals>} */
export async function totals() {
  return JSON.parse(await (await send("stats", {})).text());
}
