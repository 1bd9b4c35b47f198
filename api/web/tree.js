// The tree lies on its side, one leaf a row, so that labels stay readable at any size.

import { svg } from "./dom.js";
import { byteNames, whole } from "./labels.js";

/**
 * @typedef {import("./server.js").SymbolCode} SymbolCode
 * @typedef {{code: string, symbols: SymbolCode[], count: number, children: TreeNode[]}} TreeNode
 */

export const OVERVIEW_ROWS = 24;
const ROW = 22;
const MARGIN = 12;
const CHARACTER = 7.3;

// From roomy to narrow. The edges spell each code too, and so does the table.
const LAYOUTS = [
  { step: 30, hasCodes: true },
  { step: 16, hasCodes: true },
  { step: 16, hasCodes: false },
];

/**
 * @param {string} code
 * @param {SymbolCode[]} candidates
 * @returns {TreeNode}
 */
function nodeAt(code, candidates) {
  const symbols = candidates.filter((symbol) => symbol.code.startsWith(code));
  return { code, symbols, count: symbols.reduce((sum, { count }) => sum + count, 0), children: [] };
}

/**
 * Opens the heaviest node again and again, until there are `rows` ends or only leaves.
 * @param {SymbolCode[]} symbols
 * @param {number} rows
 */
function grow(symbols, rows) {
  const root = nodeAt("", symbols);
  const closed = symbols.length > 1 ? [root] : [];
  for (let ends = 1; ends < rows; ends++) {
    const node = closed.sort((a, b) => a.count - b.count).pop();
    if (!node) break;
    node.children = ["0", "1"].map((bit) => nodeAt(node.code + bit, node.symbols));
    closed.push(...node.children.filter((child) => child.symbols.length > 1));
  }
  return root;
}

/**
 * @param {TreeNode} root
 * @param {{step: number, hasCodes: boolean}} layout `step` is the width of one level.
 */
function drawIn(root, { step, hasCodes }) {
  const drawing = svg("svg", { role: "img", "aria-label": "The Huffman tree, root at the left" });
  const byteName = byteNames(root.symbols);
  let width = 0;
  let height = 0;

  /** @type {(node: TreeNode, x: number) => number} */
  const drawEnd = ({ symbols, code, count }, x) => {
    const y = height + ROW / 2;
    const isLeaf = symbols.length === 1;
    const name = isLeaf ? byteName(symbols[0].byte) : `${symbols.length} values`;
    const shownCode = hasCodes ? ` ${code}${isLeaf ? "" : "…"}` : "";
    const detail = `${shownCode} ×${whole(count)}`;
    const parts = [
      svg("tspan", { "font-weight": "bold" }, name),
      svg("tspan", { class: "quiet" }, detail),
    ];
    drawing.append(
      isLeaf
        ? svg("circle", { cx: x, cy: y, r: 4, class: "leaf" })
        : svg("path", { d: `M${x - 4} ${y}l9 -6v12z`, class: "quiet" }),
      svg("text", { x: x + 10, y: y + 4 }, ...parts),
    );
    width = Math.max(width, x + 10 + CHARACTER * (name + detail).length);
    height += ROW;
    return y;
  };

  /** @type {(node: TreeNode, x: number) => number} Returns the node's height on the drawing. */
  const draw = (node, x) => {
    if (node.children.length === 0) return drawEnd(node, x);
    const ends = node.children.map((child) => draw(child, x + step));
    const y = (ends[0] + ends[1]) / 2;
    for (const [bit, end] of ends.entries()) {
      drawing.prepend(
        svg("path", { d: `M${x} ${y}V${end}h${step}`, class: "line" }),
        svg("text", { x: x + step * 0.3, y: end - 2, class: "quiet", "font-size": 10 }, `${bit}`),
      );
    }
    drawing.append(svg("circle", { cx: x, cy: y, r: 2.5, class: "quiet" }));
    return y;
  };

  if (root.symbols.length > 0) draw(root, MARGIN);
  return { drawing, width, height };
}

/**
 * Takes the first layout that fits. The style sheet shrinks a drawing that is still too wide.
 * @param {SymbolCode[]} symbols
 * @param {number} rows Rarer subtrees are folded to keep within this many.
 * @param {number} room The width that there is, in pixels.
 */
export function drawTree(symbols, rows, room) {
  const root = grow(symbols, rows);
  const drafts = LAYOUTS.map((layout) => drawIn(root, layout));
  const { drawing, width, height } =
    drafts.find((draft) => draft.width <= room) ?? drafts[drafts.length - 1];
  const scale = symbols.length <= OVERVIEW_ROWS / 2 ? 1.4 : 1;
  drawing.setAttribute("viewBox", `0 0 ${width} ${height}`);
  drawing.setAttribute("width", `${width * scale}`);
  drawing.setAttribute("height", `${height * scale}`);
  return drawing;
}
