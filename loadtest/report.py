"""Prints results as they come, and remembers broken promises."""

from collections.abc import Mapping, Sequence

Row = Mapping[str, object]


def verdict(ratio: float, target: float, is_met: bool) -> Row:
    """A speed that misses its target is marked, and breaks no promise."""
    return {"ratio": f"{ratio:.2f}", "target": f"{target:g}" + ("" if is_met else " missed")}


class Report:
    def __init__(self) -> None:
        self.kept = 0
        self.broken: list[str] = []
        self._scenario = ""

    def begin(self, scenario: str, summary: str) -> None:
        self._scenario = scenario
        print(f"\n== {scenario}: {summary}\n")

    def table(self, rows: Sequence[Row]) -> None:
        """The first row's keys are the headings."""
        lines = [list(rows[0]), *([str(row[heading]) for heading in rows[0]] for row in rows)]
        first_width, *widths = (max(map(len, column)) for column in zip(*lines))
        for first, *cells in lines:
            print(first.ljust(first_width), *map(str.rjust, cells, widths), sep="  ")
        print()

    def promise(self, kept: bool, text: str) -> None:
        print("ok    " if kept else "BROKEN", text)
        if kept:
            self.kept += 1
        else:
            self.broken.append(f"{self._scenario}: {text}")

    def conclude(self, seconds: float) -> None:
        print(f"\n{self.kept} promises kept, {len(self.broken)} broken, in {seconds:.0f} s")
        for text in self.broken:
            print("BROKEN", text)
