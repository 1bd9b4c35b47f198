"""The Python package beside the library itself, on 16 MiB of the given files, end to end.

The library is called through libhuff.so, on buffers that it reuses.
"""

import ctypes
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import huff

SIZE_BYTES = 16 << 20
ROUNDS = 25
LIBRARY = ctypes.CDLL(str(Path(__file__).resolve().parents[1] / "build/libhuff.so"))

Call = Callable[[], object]


def best_seconds(*calls: Call) -> list[float]:
    """The calls take turns, so that all meet the same noise."""
    best = [float("inf")] * len(calls)
    for _ in range(ROUNDS):
        for index, call in enumerate(calls):
            start = time.perf_counter()
            call()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def library_call(name: str, data: bytes, *more: int) -> Call:
    out, size = ctypes.create_string_buffer(2 * SIZE_BYTES), ctypes.c_size_t()
    arguments = data, ctypes.c_size_t(len(data)), out, ctypes.c_size_t(len(out)), ctypes.byref(size)

    def call() -> None:
        if LIBRARY[name](*arguments, *more) != 0:
            raise RuntimeError(f"{name} failed")
    return call


def report(name: str, python: Call, library: Call) -> None:
    ours, theirs = best_seconds(python, library)
    with ThreadPoolExecutor(2) as pool:
        [pair] = best_seconds(lambda: list(pool.map(lambda _: bool(python()), range(4))))
    print(f"{name}: {SIZE_BYTES / ours / 1e6:5.0f} MB/s, {theirs / ours:.2f} of the library's; "
          f"two Python threads {4 * ours / pair:.2f} times one")


def measure(data: bytes, level: int) -> None:
    packed = huff.encode(data, level=level)
    report(f"encode, level {level}", lambda: huff.encode(data, level=level),
           library_call("huff_encode", data, level))
    report(f"decode, level {level}", lambda: huff.decode(packed),
           library_call("huff_decode", packed))


if __name__ == "__main__":
    joined = b"".join(Path(name).read_bytes() for name in sys.argv[1:])
    for each_level in (0, 1):
        measure((joined * (SIZE_BYTES // len(joined) + 1))[:SIZE_BYTES], each_level)
