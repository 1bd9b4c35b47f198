// Shows what the server says about the input and about itself.

import { byId, fillTable, typed, withRemark } from "./dom.js";
import { drawHistogram } from "./histogram.js";
import { byteNames, counted, MODELS, percent, size, whole } from "./labels.js";
import { drawTree, OVERVIEW_ROWS } from "./tree.js";

/**
 * @param {import("./server.js").Analysis["formats"]} formats
 * @param {number} level
 */
function compareWithZstd({ native, zstd }, level) {
  if (!native.compressed_bytes || !zstd.compressed_bytes) return "";
  const share = Math.round((100 * native.compressed_bytes) / zstd.compressed_bytes);
  return `At level ${level}, native takes ${whole(share)}% of what zstd takes at level ${zstd.level}.`;
}

/**
 * @param {import("./server.js").Analysis} analysis
 * @param {number} level
 */
export function showAnalysis({ symbols, formats, models, ...summary }, level) {
  byId("analysis").hidden = false;
  byId("analysis").ariaBusy = "false";
  byId("comparison").textContent = compareWithZstd(formats, level);
  fillTable(
    "savings",
    Object.entries({ native: formats.native, zstd: formats.zstd, ...formats }).map(
      ([name, { compressed_bytes, space_saving }]) => [
        name,
        compressed_bytes === null ? "too large" : whole(compressed_bytes),
        percent(space_saving),
      ],
    ),
  );
  byId("entropy").textContent =
    `${counted(summary.original_bytes, "byte")} with ${counted(symbols.length, "distinct value")}. ` +
    `Entropy ${summary.entropy_bits_per_byte.toFixed(3)} bits a byte; ` +
    `the codes below average ${summary.mean_code_bits.toFixed(3)}. Sizes include each header.`;

  fillTable(
    "models",
    models.map(({ model, original_bytes, compressed_bytes }) => [
      withRemark(MODELS[model] ?? "", model),
      percent((100 * original_bytes) / summary.original_bytes),
      size(original_bytes),
      size(compressed_bytes),
    ]),
  );

  byId("histogram").replaceChildren(drawHistogram(symbols, byId("histogram").clientWidth));

  const wholeTree = typed("whole-tree", HTMLInputElement);
  const tree = byId("tree");
  const showTree = () =>
    tree.replaceChildren(
      drawTree(symbols, wholeTree.checked ? 256 : OVERVIEW_ROWS, tree.clientWidth),
    );
  wholeTree.onchange = showTree;
  byId("whole-tree-label").hidden = symbols.length <= OVERVIEW_ROWS;
  showTree();

  const byteName = byteNames(symbols);
  fillTable(
    "codes",
    [...symbols]
      .sort((a, b) => b.count - a.count || a.code.length - b.code.length)
      .map(({ byte, count, code }) => [
        byteName(byte),
        whole(count),
        percent((100 * count) / summary.original_bytes),
        code || "no bits",
      ]),
  );
}

export function hideAnalysis() {
  byId("analysis").hidden = true;
}

// Greys the analysis out until the next one replaces it, which disturbs typing less than a gap.
export function outdateAnalysis() {
  byId("analysis").ariaBusy = "true";
}

/** @param {string} format */
export function markFormat(format) {
  for (const row of typed("savings", HTMLTableSectionElement).rows) {
    row.classList.toggle("chosen", row.cells[0].textContent === format);
  }
}

/** @param {import("./server.js").Totals} totals */
export function showTotals({ encode, decode, version, cpu }) {
  fillTable(
    "totals",
    Object.entries({ encode, decode }).map(([operation, sums]) => [
      operation,
      whole(sums.requests),
      size(sums.original_bytes),
      size(sums.compressed_bytes),
      percent(sums.space_saving),
    ]),
  );
  byId("server").textContent = `huffd ${version} on its ${cpu} code path, since it started.`;
}
