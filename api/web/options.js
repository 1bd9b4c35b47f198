// The choice of a format and of its level.

import { typed } from "./dom.js";
import { FORMATS, OWN_LEVELS } from "./formats.js";

/** @typedef {import("./formats.js").Levels} Levels */

// The first level that sorts logs, JSON and CSV into columns, which is what a visitor should see.
const SUGGESTED_LEVEL = 3;

const formatInput = typed("format", HTMLSelectElement);
const levelInput = typed("level", HTMLSelectElement);

/** @type {Map<Levels | undefined, number>} */
const chosenLevels = new Map();
/** @type {{default_level?: number, max_level?: number}} */
let server = {};

/** @param {number} level */
function allowed(level) {
  return Math.min(level, server.max_level ?? level);
}

/** @param {Levels} levels */
export function chosenLevel(levels = OWN_LEVELS) {
  const level = chosenLevels.get(levels) ?? levels.usual ?? SUGGESTED_LEVEL;
  return Math.max(levels.lowest, allowed(level));
}

/** @returns {import("./source.js").Options} */
export function chosenOptions() {
  const { levels } = FORMATS[formatInput.value];
  return { format: formatInput.value, level: levels && chosenLevel(levels) };
}

function showLevels() {
  const { levels } = FORMATS[formatInput.value];
  levelInput.disabled = !levels;
  if (!levels) return levelInput.replaceChildren(new Option("This format has no levels"));

  const usual = levels.usual === undefined ? server.default_level : allowed(levels.usual);
  levelInput.replaceChildren();
  for (
    let level = levels.lowest;
    level <= Math.max(levels.lowest, allowed(levels.highest));
    level++
  ) {
    // Only native gains by columns at the suggested level.
    const note =
      level === SUGGESTED_LEVEL && formatInput.value !== "native" ? "" : levels.notes[level];
    const notes = [note, level === usual && "the server's default"].filter(Boolean).join(", ");
    levelInput.add(new Option(notes ? `${level}: ${notes}` : `${level}`, `${level}`));
  }
  levelInput.value = `${chosenLevel(levels)}`;
}

/** @param {import("./server.js").Totals} totals */
export function fitOptionsTo(totals) {
  server = totals;
  showLevels();
}

/** @param {() => void} onChange */
export function offerOptions(onChange) {
  for (const [name, { about }] of Object.entries(FORMATS)) {
    formatInput.add(new Option(`${name}: ${about}`, name));
  }
  showLevels();
  formatInput.onchange = () => {
    showLevels();
    onChange();
  };
  levelInput.onchange = () => {
    chosenLevels.set(FORMATS[formatInput.value].levels, Number(levelInput.value));
    onChange();
  };
}
