import { svg } from "./dom.js";
import { byteNames, hex, whole } from "./labels.js";

const HEIGHT = 200;
const TOP = 18;
const BOTTOM = HEIGHT - 20;
const MOST_NAMED_BARS = 24;

/**
 * A few symbols get a named bar each. Many get their places on an axis of all 256 values.
 * @param {import("./server.js").SymbolCode[]} symbols
 * @param {number} width
 */
export function drawHistogram(symbols, width) {
  const byteName = byteNames(symbols);
  const isNamed = symbols.length <= Math.min(MOST_NAMED_BARS, width / 30);
  const step = width / (isNamed ? Math.max(symbols.length, 4) : 256);
  const largest = Math.max(1, ...symbols.map(({ count }) => count));
  const chart = svg("svg", {
    viewBox: `0 0 ${width} ${HEIGHT}`,
    role: "img",
    "aria-label": "How often each byte value occurs",
  });
  /** @type {(x: number, y: number, anchor: string, text: string) => void} */
  const label = (x, y, anchor, text) =>
    chart.append(svg("text", { x, y, "text-anchor": anchor, class: "quiet" }, text));

  for (const [index, { byte, count }] of symbols.entries()) {
    const x = step * (isNamed ? index : byte);
    const height = Math.max(1, ((BOTTOM - TOP) * count) / largest);
    const gap = isNamed ? step / 8 : 0;
    const shape = { x: x + gap, y: BOTTOM - height, width: step - 2 * gap, height, class: "bar" };
    chart.append(svg("rect", shape, svg("title", {}, `${byteName(byte)}: ${whole(count)}`)));
    if (isNamed) {
      label(x + step / 2, HEIGHT - 4, "middle", byteName(byte));
      if (count < 10000) label(x + step / 2, BOTTOM - height - 4, "middle", `${count}`);
    }
  }
  if (!isNamed) {
    label(0, 11, "start", `tallest: ${whole(largest)}`);
    label(0, HEIGHT - 4, "start", hex(0));
    for (const byte of [64, 128, 192]) label(byte * step, HEIGHT - 4, "middle", hex(byte));
    label(width, HEIGHT - 4, "end", hex(255));
  }
  chart.append(svg("path", { d: `M0 ${BOTTOM}H${width}`, class: "line" }));
  return chart;
}
