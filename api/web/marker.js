// A worker that finds where a pattern matches in lines. The server's engine takes linear time, but
// the browser's may take years, and only a worker can be stopped.

/** @typedef {[start: number, end: number]} Span */

// Each becomes an element.
const MAX_SPANS = 20000;

/** @type {Record<string, string>} */
const POSIX_CLASSES = {
  alnum: "0-9A-Za-z",
  alpha: "A-Za-z",
  blank: " \\t",
  digit: "0-9",
  lower: "a-z",
  punct: "!-/:-@\\[-`{-~",
  space: "\\s",
  upper: "A-Z",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
};

/** @param {string} text */
function escaped(text) {
  return text.replace(/\W/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`);
}

/**
 * Respells the usual parts of the server's syntax. The flag `u` refuses the rest, which JavaScript
 * would otherwise take for something else.
 * @param {import("./question.js").Question} question
 */
function compile({ text, isRegex, ignoresCase }) {
  if (!isRegex) return new RegExp(escaped(text), ignoresCase ? "giu" : "gu");
  const bare = text.replace(/^\(\?i\)/, "");
  const source = bare.replace(/\\(\W)|\[:(\w+):\]/gu, (part, sign, name) =>
    sign ? escaped(sign) : (POSIX_CLASSES[name] ?? part),
  );
  return new RegExp(source, ignoresCase || bare !== text ? "gisu" : "gsu");
}

/**
 * @param {string} line
 * @param {RegExp} pattern
 * @param {number} most
 */
function spansIn(line, pattern, most) {
  /** @type {Span[]} */
  const spans = [];
  for (const { 0: match, index } of line.matchAll(pattern)) {
    const last = spans.at(-1);
    if (last?.[1] === index) last[1] += match.length;
    else if (match || !last) spans.push([index, index + match.length]);
    if (spans.length > most) break;
  }
  return spans;
}

/** @param {MessageEvent<{lines: string[], question: import("./question.js").Question}>} event */
self.onmessage = ({ data: { lines, question } }) => {
  self.postMessage("started");
  const pattern = compile(question);
  self.postMessage(lines.map((line) => spansIn(line, pattern, MAX_SPANS / lines.length)));
};
