"""Draws size against speed on the text set as SVG, from the output of `./run bench --set text`."""

import math
import re
import sys
from dataclasses import dataclass

TABLE_TITLE = "The text set: geometric mean"
# Level 0 finds no repeats, and lies far above the chart. Other CPU paths have a longer name.
ROW = re.compile(r" +([a-z][a-z0-9]*)-([1-9]) +([\d.]+) +([\d.]+) +([\d.]+)")

# Each codec's label and colour. The colours stand out from both backgrounds.
CODECS = {
    "native": ("huffd native", "#2f81f7"),
    "zstd": ("zstd", "#e8590c"),
    "lz4": ("LZ4", "#bf8700"),
    "gzip": ("huffd gzip", "#12a594"),
    "libdeflate": ("libdeflate", "#a371f7"),
    "isal": ("ISA-L", "#db61a2"),
    "zlib": ("zlib", "#848d97"),
}
OWN_CODECS = ("native", "gzip")

# The chart has its own background, so it stays readable on a page of the other scheme.
STYLE = """
text { font: 13px sans-serif; fill: #1f2328 }
.page { fill: #ffffff } .grid { stroke: #d8dee4 }
@media (prefers-color-scheme: dark) {
  text { fill: #e6edf3 } .page { fill: #0d1117 } .grid { stroke: #30363d }
}
"""
WIDTH_PX, HEIGHT_PX = 860, 440
LEFT_PX, TOP_PX, BOTTOM_PX = 66, 70, 390
PANEL_PX, GAP_PX = 374, 28
LEGEND_STEP_PX = 110
SIZE_STEP_PERCENT = 2
SPEED_TICKS = [digit * 10.0**power for power in range(-3, 3) for digit in (1, 2, 5)]


@dataclass
class Point:
    codec: str
    level: int
    size_percent: float
    speeds: tuple[float, float]  # Encoding and decoding, in GB/s.


def read_points(output: str) -> list[Point]:
    for table in output.strip().split("\n\n"):
        if table.startswith(TABLE_TITLE):
            rows = filter(None, map(ROW.match, table.splitlines()))
            return [Point(row[1], int(row[2]), 100 * float(row[3]), (float(row[4]), float(row[5])))
                    for row in rows if row[1] in CODECS]
    sys.exit(f"chart.py: the input has no table that starts with '{TABLE_TITLE}'")


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" style="{style}">{words}</text>'


def grid_line(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<path class="grid" d="M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}"/>'


def dot(x: float, y: float, codec: str) -> str:
    radius = 9 if codec in OWN_CODECS else 7
    return f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{radius}" fill="{CODECS[codec][1]}"/>'


def draw_panel(points: list[Point], panel: int, title: str) -> list[str]:
    left = LEFT_PX + panel * (PANEL_PX + GAP_PX)
    slowest = min(point.speeds[panel] for point in points) / 1.4
    fastest = max(point.speeds[panel] for point in points) * 1.4
    steps = [point.size_percent / SIZE_STEP_PERCENT for point in points]
    sizes = [step * SIZE_STEP_PERCENT
             for step in range(math.floor(min(steps) - 0.1), math.ceil(max(steps) + 0.1) + 1)]

    def x_of(speed: float) -> float:
        return left + PANEL_PX * math.log(speed / slowest, fastest / slowest)

    def y_of(size: float) -> float:
        return BOTTOM_PX - (BOTTOM_PX - TOP_PX) * (size - sizes[0]) / (sizes[-1] - sizes[0])

    shapes = [text(left + PANEL_PX / 2, BOTTOM_PX + 40, title, style="font-weight:bold")]
    for size in sizes:
        shapes.append(grid_line(left, y_of(size), left + PANEL_PX, y_of(size)))
        if panel == 0:
            shapes.append(text(left - 6, y_of(size) + 4, f"{size}%", "end"))
    for speed in SPEED_TICKS:
        if slowest <= speed <= fastest:
            shapes.append(grid_line(x_of(speed), TOP_PX, x_of(speed), BOTTOM_PX))
            shapes.append(text(x_of(speed), BOTTOM_PX + 18, f"{speed:g}"))
    for codec, (_, colour) in reversed(CODECS.items()):
        places = [(x_of(point.speeds[panel]), y_of(point.size_percent), point.level)
                  for point in points if point.codec == codec]
        line = " ".join(f"{x:.0f},{y:.0f}" for x, y, _ in places)
        shapes.append(f'<polyline points="{line}" fill="none" stroke="{colour}" '
                      f'stroke-width="{3 if codec in OWN_CODECS else 1.5}"/>')
        for x, y, level in places:
            shapes.append(dot(x, y, codec))
            shapes.append(text(x, y + 4, str(level), style="font:bold 11px sans-serif;fill:#fff"))
    return shapes


def draw(points: list[Point]) -> str:
    title = "Size against speed on text, on one core. Lower right is better; digits are levels."
    shapes = [f"<title>{title}</title>", f"<style>{STYLE}</style>",
              '<rect class="page" width="100%" height="100%" rx="6"/>',
              text(LEFT_PX, 22, title, "start", "font-weight:bold"),
              f'<g transform="translate(18 {(TOP_PX + BOTTOM_PX) // 2}) rotate(-90)">',
              text(0, 0, "Size, of the original", style="font-weight:bold"), "</g>"]
    for place, (codec, (label, _)) in enumerate(CODECS.items()):
        x = LEFT_PX + 8 + place * LEGEND_STEP_PX
        shapes += [dot(x, 46, codec), text(x + 13, 50, label, "start")]
    shapes += draw_panel(points, 0, "Encode, GB/s") + draw_panel(points, 1, "Decode, GB/s")
    size = f'width="{WIDTH_PX}" height="{HEIGHT_PX}" viewBox="0 0 {WIDTH_PX} {HEIGHT_PX}"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', *shapes, "</svg>"])


if __name__ == "__main__":
    print(draw(read_points(sys.stdin.read())))
