// A search of an archive, as the form holds it, as a link holds it, and as the server is asked.
// A link's fragment has the route's own parameters, and the archive's name.

import { typed } from "./dom.js";
import { MAX_SHOWN_LINES } from "./lines.js";

/**
 * @typedef {{archive: string, text: string, isRegex: boolean, ignoresCase: boolean,
 *   since: string, until: string, context: number, tail: number}} Question
 */

const USUAL_TAIL = 200;
const MORE_FACTOR = 5;

const archiveInput = typed("archive", HTMLSelectElement);
const [textInput, regexInput, caseInput, sinceInput, untilInput, contextInput] = [
  "pattern",
  "regex",
  "ignore-case",
  "since",
  "until",
  "context",
].map((id) => typed(id, HTMLInputElement));

/** @param {string[]} names */
export function offerNames(names) {
  const chosen = archiveInput.value;
  archiveInput.replaceChildren();
  for (const name of names) archiveInput.add(new Option(name, name, false, name === chosen));
}

/** @returns {Question} */
export function fromForm() {
  return {
    archive: archiveInput.value,
    text: textInput.value,
    isRegex: regexInput.checked,
    ignoresCase: caseInput.checked,
    since: sinceInput.value.trim(),
    until: untilInput.value.trim(),
    context: textInput.value ? Number(contextInput.value) : 0,
    tail: USUAL_TAIL,
  };
}

/** @param {Question} question */
export function fillForm({ archive, text, isRegex, ignoresCase, since, until, context }) {
  archiveInput.value = archive;
  if (!archiveInput.value) archiveInput.selectedIndex = 0;
  textInput.value = text;
  regexInput.checked = isRegex;
  caseInput.checked = ignoresCase;
  sinceInput.value = since;
  untilInput.value = until;
  if (text) contextInput.value = `${context}`;
}

/**
 * @param {string} fragment With its "#". If it is no link to a search, `archive` is empty.
 * @returns {Question}
 */
export function fromLink(fragment) {
  const link = new URLSearchParams(fragment.slice(1));
  return {
    archive: link.get("archive") ?? "",
    text: link.get("regex") ?? link.get("contains") ?? "",
    isRegex: link.has("regex"),
    ignoresCase: link.get("ignore_case") === "true",
    since: link.get("since") ?? "",
    until: link.get("until") ?? "",
    context: Number(link.get("context")) || 0,
    tail: Math.min(Number(link.get("tail")) || USUAL_TAIL, MAX_SHOWN_LINES),
  };
}

/** @param {Question} question */
function parametersOf({ text, isRegex, ignoresCase, since, until, context, tail }) {
  const pattern = { [isRegex ? "regex" : "contains"]: text, ignore_case: ignoresCase };
  return Object.entries({ ...pattern, since, until, context, tail })
    .filter(([, value]) => value)
    .map(([name, value]) => [name, `${value}`]);
}

/** @param {Question} question */
export function linkTo(question) {
  return `#${new URLSearchParams([["archive", question.archive], ...parametersOf(question)])}`;
}

/** @param {Question} question With a `tail` of 0, it asks for all lines. */
export function targetOf(question) {
  const query = new URLSearchParams(parametersOf(question));
  return `archives/${encodeURIComponent(question.archive)}?${query}`;
}

/** @param {Question} question */
export function withMoreLines(question) {
  return { ...question, tail: Math.min(MORE_FACTOR * question.tail, MAX_SHOWN_LINES) };
}
