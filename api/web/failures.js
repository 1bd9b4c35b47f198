// Why something failed, in words for people, and which part of the page is the cause.

import { size } from "./labels.js";

/** @typedef {"token" | "input" | "request"} Culprit */

export class Failure extends Error {
  /**
   * @param {Culprit} culprit
   * @param {string} message
   */
  constructor(culprit, message) {
    super(message);
    this.culprit = culprit;
  }
}

export class Undecodable extends Failure {
  /** @param {string} detail */
  constructor(detail) {
    super("request", `This file is damaged, or in another format (${detail}).`);
    this.detail = detail;
  }

  /**
   * A zstd file does not name a dictionary that is untrained, and without it fails like a damaged one.
   * @param {boolean} hasChoice Whether the page offers dictionaries.
   */
  asZstd(hasChoice) {
    const advice = hasChoice
      ? "Choose the right one under Dictionary, and press Decompress again"
      : "This server has none, so run huff -d -D DICTIONARY FILE";
    return new Failure(
      "request",
      "This file may have been compressed with a dictionary, or against an earlier version. " +
        `${advice}. If it was not, it is damaged (${this.detail}).`,
    );
  }
}

export class NotFound extends Failure {}

/** @param {unknown} error */
export function isCancellation(error) {
  return error instanceof DOMException && error.name === "AbortError";
}

export class FileChanged extends Failure {
  constructor() {
    super("input", "The file changed, or was moved, after you chose it. Choose it again.");
  }
}

/**
 * @param {string} subject
 * @param {number} limitBytes
 */
export function overLimit(subject, limitBytes) {
  return new Failure(
    "input",
    `${subject} is larger than this server's limit of ${size(limitBytes)}.`,
  );
}

// A proxy may answer in huffd's place, even with the status 200.
export function foreignReply() {
  return new Failure(
    "request",
    "Something other than huffd answered, such as a proxy's sign-in page. Reload this page.",
  );
}

/**
 * `code` and `detail` are those of huffd's problem. A proxy's reply has only the status.
 * @param {{status: number, code?: string, detail?: string}} problem
 * @param {boolean} hasToken
 */
export function refusal({ status, code, detail = `status ${status}` }, hasToken) {
  /** @param {string} message */
  const failure = (message) => new Failure("request", message);
  if (status === 401) {
    if (!code) return foreignReply();
    return new Failure(
      "token",
      hasToken ? "The server does not accept this token." : "Enter a token first.",
    );
  }
  if (status === 404) return new NotFound("request", `The server did not find this (${detail}).`);
  if (status === 413) {
    const limit = /limit of (\d+) bytes.*--max-size/.exec(detail)?.[1];
    if (limit) return overLimit("The uncompressed data", Number(limit));
    return new Failure("input", `This is too large for the server (${detail}).`);
  }
  switch (code) {
    case "unknown_dictionary":
      return failure(
        "This file was compressed with a dictionary, or against an earlier version, that this " +
          "server does not have. Only that same file can restore it: ask for it to be added to " +
          `the server, or run huff -d -D DICTIONARY FILE (${detail}).`,
      );
    case "unsupported_version":
      return failure(`This file is damaged, or needs a newer huffd (${detail}).`);
    case "truncated":
      return failure(`This file is incomplete (${detail}).`);
    case "corrupt":
    case "unknown_format":
      return new Undecodable(detail);
    case "overloaded":
      return failure("The server is busy. Try again in a moment.");
    default:
      return failure(`The server could not do this (${detail}).`);
  }
}
