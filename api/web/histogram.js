import { svg } from "./dom.js";
import { brief, byteNames, whole } from "./labels.js";

// Wide enough for the longest name, "space".
const MIN_STEP = 40;
const TEXT_LINE = 16;
const USUAL_HEIGHT = 200;
const MIN_LINE_HEIGHT = 76;

/**
 * Each byte that occurs gets a bar, with its count above and its name below. The bars wrap into
 * lines as words do, and all lines have the same scale.
 * @param {import("./server.js").SymbolCode[]} symbols
 * @param {number} width
 */
export function drawHistogram(symbols, width) {
  const byteName = byteNames(symbols);
  const perLine = Math.min(Math.max(symbols.length, 4), Math.floor(width / MIN_STEP));
  const lines = Math.ceil(symbols.length / perLine);
  const step = width / perLine;
  const lineHeight = Math.max(USUAL_HEIGHT / lines, MIN_LINE_HEIGHT);
  const largest = Math.max(...symbols.map(({ count }) => count));
  const chart = svg("svg", {
    viewBox: `0 0 ${width} ${lines * lineHeight}`,
    role: "img",
    "aria-label": "How often each byte value occurs",
    "text-anchor": "middle",
  });

  for (const [index, { byte, count }] of symbols.entries()) {
    const x = step * ((index % perLine) + 0.5);
    const base = lineHeight * (Math.floor(index / perLine) + 1) - 1.5 * TEXT_LINE;
    const height = Math.max(1, ((lineHeight - 2.5 * TEXT_LINE) * count) / largest);
    const shape = { x: x - 0.4 * step, y: base - height, width: 0.8 * step, height, class: "bar" };
    chart.append(
      svg("rect", shape, svg("title", {}, `${byteName(byte)}: ${whole(count)}`)),
      svg("text", { x, y: base - height - 4, class: "quiet" }, brief(count)),
      svg("text", { x, y: base + TEXT_LINE - 3, "font-weight": "bold" }, byteName(byte)),
    );
  }
  return chart;
}
