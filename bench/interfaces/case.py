"""The data that every interface gets, and how a call on it is timed."""

import subprocess
from collections.abc import Callable, Mapping
from pathlib import Path

from loadtest.paths import BUILD

ROUNDS = 5
ROUND_SECONDS = 0.01
PIECE_BYTES = 64 << 10
RANGE_BYTES = 256

Call = Callable[[], object]
Times = dict[str, float]


class Case:
    """Holds the original and its encodings, both in `data` and as files of those names."""

    def __init__(self, folder: Path, plain: bytes, dictionary: bytes) -> None:
        self.folder = folder
        (folder / "plain").write_bytes(plain)
        (folder / "dictionary").write_bytes(dictionary)
        for name, flag in {"native": "--format=native", "gzip": "--format=gzip",
                           "zstd": "--format=zstd", "patch": "--dictionary=dictionary"}.items():
            subprocess.run([BUILD / "huff", flag, "-o", name, "plain"], cwd=folder, check=True)
        self.data = {path.name: path.read_bytes() for path in folder.iterdir()}
        # The range is the end of the original.
        self.offset = len(plain) - RANGE_BYTES

    def pieces(self, name: str) -> list[bytes]:
        data = self.data[name]
        return [data[start:start + PIECE_BYTES] for start in range(0, len(data), PIECE_BYTES)]


def seconds_of(call: Call, clock: Callable[[], float]) -> float:
    """The best round's time for one call. A round is long enough that its clock does not count."""
    def timed(count: int) -> float:
        start = clock()
        for _ in range(count):
            call()
        return clock() - start

    count = 1
    while timed(count) < ROUND_SECONDS:
        count *= 4
    return min(timed(count) for _ in range(ROUNDS)) / count


def times_of(calls: Mapping[str, Call], clock: Callable[[], float]) -> Times:
    return {feature: seconds_of(call, clock) for feature, call in calls.items()}
