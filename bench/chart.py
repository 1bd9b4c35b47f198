"""Draws the last table that `./run bench` printed, from standard input, as an SVG chart."""

import sys

ROW_PX = 22
LABEL_PX = 130
PANEL_PX = 320
LONGEST_BAR_PX = 270
TOP_PX = 34
PEERS = ("huff0", "zlib-huffman", "zstd-1")


def read_speeds(output: str) -> dict[str, tuple[float, float]]:
    """Each codec's GB/s of encoding and of decoding."""
    _title, _headings, *lines = output.strip().split("\n\n")[-1].splitlines()
    return {cells[0]: (float(cells[3]), float(cells[4])) for cells in map(str.split, lines)}


def draw(speeds: dict[str, tuple[float, float]]) -> str:
    px_per_unit = LONGEST_BAR_PX / max(max(pair) for pair in speeds.values())
    shapes = ['<rect width="100%" height="100%" fill="white"/>']
    for panel, title in enumerate(["Encode, GB/s", "Decode, GB/s"]):
        shapes.append(f'<text x="{LABEL_PX + panel * PANEL_PX}" y="22" font-weight="bold">'
                      f'{title}</text>')
    for row, (codec, pair) in enumerate(speeds.items()):
        y = TOP_PX + row * ROW_PX
        colour = "#999999" if codec in PEERS else "#1f6feb"
        shapes.append(f'<text x="{LABEL_PX - 8}" y="{y + 13}" text-anchor="end">{codec}</text>')
        for panel, speed in enumerate(pair):
            x, width = LABEL_PX + panel * PANEL_PX, round(speed * px_per_unit)
            shapes.append(f'<rect x="{x}" y="{y}" width="{width}" height="16" fill="{colour}"/>')
            shapes.append(f'<text x="{x + width + 5}" y="{y + 13}">{speed:.2f}</text>')
    size = f'width="{LABEL_PX + 2 * PANEL_PX}" height="{TOP_PX + len(speeds) * ROW_PX + 8}"'
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">',
        "<title>Speed of each codec on one core</title>", *shapes, "</svg>"])


if __name__ == "__main__":
    print(draw(read_speeds(sys.stdin.read())))
