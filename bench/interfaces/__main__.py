"""Each feature through each interface, on the given logs joined into one, and on 1 KiB of them.

A cell is the CPU time of one call in microseconds, and its speed as a share of the library's. The
library is libhuff.so on buffers that it reuses. Where it lacks a feature, the yardstick is its
encode or decode of the same data. The zstd tool is huff's peer.
"""

import sys
import tempfile
from pathlib import Path

from .case import Case
from .in_process import c_times, python_times
from .programs import http_times, huff_times, javascript_times, zstd_times

SMALL_BYTES = 1024
DICTIONARY_BYTES = 64 << 10
# Each feature's yardstick.
FEATURES = {
    "encode": "encode", "decode": "decode",
    "encode, gzip": "encode, gzip", "decode, gzip": "decode, gzip",
    "encode, dictionary": "encode, dictionary", "decode, dictionary": "decode, dictionary",
    "encode, zstd": "encode", "decode, zstd": "decode",
    "range": "range",
    "encode, stream": "encode", "decode, stream": "decode",
    "write lines": "encode", "read lines": "decode",
    "search": "decode", "append": "encode", "read archive": "decode",
}
INTERFACES = {"C": c_times, "Python": python_times, "JavaScript": javascript_times,
              "HTTP": http_times, "huff": huff_times, "zstd tool": zstd_times}


def report(plain: bytes, dictionary: bytes) -> None:
    with tempfile.TemporaryDirectory() as folder:
        case = Case(Path(folder), plain, dictionary)
        columns = {name: times(case) for name, times in INTERFACES.items()}
    print(f"{f'{len(plain)} bytes':20}" + "".join(f"{name:>16}" for name in columns))
    for feature, yardstick in FEATURES.items():
        cells = (f"{times[feature] * 1e6:.1f} {columns['C'][yardstick] / times[feature]:5.2f}"
                 if feature in times else "" for times in columns.values())
        print(f"{feature:20}" + "".join(f"{cell:>16}" for cell in cells), flush=True)


if __name__ == "__main__":
    joined = b"".join(Path(name).read_bytes() for name in sys.argv[1:])
    start = joined.index(b"\n", DICTIONARY_BYTES) + 1
    report(joined[start:start + SMALL_BYTES - 1] + b"\n", joined[:start])
    report(joined[start:], joined[:start])
