// The choice of a format and of its level, and of a dictionary to decompress with.

import { byId, typed } from "./dom.js";
import { FORMATS, OWN_LEVELS } from "./formats.js";

/** @typedef {import("./formats.js").Levels} Levels */

const formatInput = typed("format", HTMLSelectElement);
const levelInput = typed("level", HTMLSelectElement);
const dictionaryInput = typed("dictionary", HTMLSelectElement);

/** @type {Map<Levels | undefined, number>} */
const chosenLevels = new Map();
/** @type {{default_level?: number, max_level?: number}} */
let server = {};

/**
 * @param {Levels} levels
 * @param {number} level
 */
function allowed(levels, level) {
  return Math.max(levels.lowest, Math.min(level, server.max_level ?? level));
}

/** @param {Levels} levels */
function usualLevel(levels) {
  return allowed(
    levels,
    levels === OWN_LEVELS ? (server.default_level ?? levels.usual) : levels.usual,
  );
}

/** @param {Levels} levels */
function chosenLevel(levels) {
  return allowed(levels, chosenLevels.get(levels) ?? usualLevel(levels));
}

/** @returns {import("./source.js").Options} */
export function chosenOptions() {
  const { levels } = FORMATS[formatInput.value];
  return {
    format: formatInput.value,
    level: levels && chosenLevel(levels),
    dictionary: dictionaryInput.value,
  };
}

/**
 * Those at which the analysis gives the size that Compress would.
 * @returns {import("./server.js").AnalysisLevels}
 */
export function analysisLevels() {
  const { format, level } = chosenOptions();
  return { level: chosenLevel(OWN_LEVELS), zstd_level: format === "zstd" ? level : undefined };
}

function showLevels() {
  const { levels } = FORMATS[formatInput.value];
  levelInput.disabled = !levels;
  if (!levels) return levelInput.replaceChildren(new Option("This format has no levels"));

  levelInput.replaceChildren();
  for (let level = levels.lowest; level <= allowed(levels, levels.highest); level++) {
    const isUsual = level === usualLevel(levels);
    const notes = [levels.notes[level], isUsual && "the server's default"]
      .filter(Boolean)
      .join(", ");
    levelInput.add(new Option(notes ? `${level}: ${notes}` : `${level}`, `${level}`));
  }
  levelInput.value = `${chosenLevel(levels)}`;
}

/** @param {string[]} names With none, the choice is hidden. */
export function offerDictionaries(names) {
  dictionaryInput.replaceChildren(
    new Option("Automatic", ""),
    ...names.map((name) => new Option(name, name)),
  );
  dictionaryInput.hidden = byId("dictionary-label").hidden = names.length === 0;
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
  dictionaryInput.onchange = onChange;
  levelInput.onchange = () => {
    chosenLevels.set(FORMATS[formatInput.value].levels, Number(levelInput.value));
    onChange();
  };
}
