// Turns the reply to a search into rows with marked matches. However large the reply is, the work
// on the page's own thread is bounded.

import { html } from "./dom.js";
import { counted } from "./labels.js";

/**
 * @typedef {import("./marker.js").Span} Span
 * @typedef {import("./question.js").Question} Question
 */

export const MAX_SHOWN_LINES = 5000;
const MAX_SHOWN_CHARACTERS = 500000;
const MAX_READ_BYTES = 16 * 2 ** 20;
const MAX_LINE_CHARACTERS = 2000;
const CHARACTERS_BEFORE_MATCH = 200;
const MARKING_PATIENCE_MS = 2000;
const CONTROL_PICTURES = 0x2400;

/**
 * Gives nothing if the browser cannot run the pattern, or takes too long.
 * @param {string[]} lines
 * @param {Question} question
 * @param {AbortSignal} [signal]
 * @returns {Promise<Span[][] | undefined>}
 */
function findSpans(lines, question, signal) {
  const worker = new Worker(new URL("marker.js", import.meta.url), { type: "module" });
  return new Promise((resolve) => {
    const giveUp = () => resolve(undefined);
    signal?.addEventListener("abort", giveUp);
    worker.onerror = (event) => {
      event.preventDefault();
      giveUp();
    };
    worker.onmessage = ({ data }) =>
      data === "started" ? setTimeout(giveUp, MARKING_PATIENCE_MS) : resolve(data);
    worker.postMessage({ lines, question });
  }).finally(() => worker.terminate());
}

/**
 * Gives control codes, and those that turn text round, a sign of the same length.
 * @param {string} text
 */
function visible(text) {
  return text.replace(/(?!\t)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (code) =>
    code < " " ? String.fromCharCode(CONTROL_PICTURES + code.charCodeAt(0)) : "\ufffd",
  );
}

/** @param {number} characters */
function gap(characters) {
  return characters > 0 ? html("small", {}, ` [${counted(characters, "more character")}] `) : "";
}

/**
 * Of a long line, shows the part with the first match.
 * @param {string} line
 * @param {Span[]} [spans] Empty for a line of context.
 */
function drawLine(line, spans) {
  const wanted = (spans?.[0]?.[0] ?? 0) - CHARACTERS_BEFORE_MATCH;
  const from = line.length > MAX_LINE_CHARACTERS ? Math.max(wanted, 0) : 0;
  const text = visible(line.slice(from, from + MAX_LINE_CHARACTERS).replace(/\r$/, ""));
  const row = html("div", { className: spans?.length === 0 ? "context" : "" }, gap(from));
  let done = 0;
  for (const [start, end] of spans ?? []) {
    const match = text.slice(start - from, end - from);
    if (!match) continue;
    row.append(text.slice(done, start - from), html("mark", {}, match));
    done = end - from;
  }
  row.append(text.slice(done), gap(line.length - from - MAX_LINE_CHARACTERS));
  return row;
}

/** @param {string[]} lines */
function lastThatFit(lines) {
  let first = lines.length;
  for (let room = MAX_SHOWN_CHARACTERS; first > 0 && room > 0; ) {
    room -= Math.min(lines[--first].length, MAX_LINE_CHARACTERS);
  }
  return lines.slice(first);
}

/**
 * `count` leaves out the lines that part groups. `isCut` tells that the start of the reply is missing.
 * @param {Blob} reply
 * @param {Question} question
 * @param {AbortSignal} [signal]
 */
export async function drawLines(reply, question, signal) {
  const all = (await reply.slice(-MAX_READ_BYTES).text()).split("\n");
  const lines = lastThatFit(all.slice(-MAX_SHOWN_LINES - 1, -1));
  signal?.throwIfAborted();
  const needsMarks = question.text !== "" && lines.length > 0;
  const spans = needsMarks ? await findSpans(lines, question, signal) : undefined;
  return {
    rows: lines.map((line, index) => drawLine(line, spans?.[index])),
    count: lines.filter((line) => !question.context || line !== "--").length,
    isCut: reply.size > MAX_READ_BYTES || all.length - 1 > lines.length,
    lacksMarks: needsMarks && !spans,
  };
}
