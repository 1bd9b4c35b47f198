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

/**
 * `code` and `detail` are those of huffd's problem. A proxy's reply has only the status.
 * @param {{status: number, code?: string, detail?: string}} problem
 * @param {boolean} hasToken
 */
export function refusal({ status, code, detail = `status ${status}` }, hasToken) {
  /** @param {string} message */
  const failure = (message) => new Failure("request", message);
  if (status === 401) {
    return new Failure(
      "token",
      hasToken ? "The server does not accept this token." : "Enter a token first.",
    );
  }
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
      return failure(`This file is damaged, or in another format (${detail}).`);
    case "overloaded":
      return failure("The server is busy. Try again in a moment.");
    default:
      return failure(`The server could not do this (${detail}).`);
  }
}
