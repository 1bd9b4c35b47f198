"""Bodies of any size that take little memory."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from loadtest.sizes import MIB

MAX_CHUNK_BYTES = MIB


@dataclass(frozen=True)
class Content:
    """`size` bytes, from `start` on, of a pattern that repeats every `period` bytes."""

    # The pattern, repeated until a chunk that starts anywhere in the first period fits.
    window: bytes = field(repr=False)
    period: int
    start: int
    size: int

    @staticmethod
    def of(pattern: bytes) -> Content:
        window = pattern * (1 + math.ceil(MAX_CHUNK_BYTES / len(pattern)))
        return Content(window, period=len(pattern), start=0, size=len(pattern))

    def cut(self, size: int, skip: int = 0) -> Content:
        return replace(self, start=self.start + skip, size=size)

    def chunks(self, chunk_bytes: int = MAX_CHUNK_BYTES) -> Iterator[memoryview]:
        for offset in range(0, self.size, chunk_bytes):
            first = (self.start + offset) % self.period
            yield memoryview(self.window)[first:first + min(chunk_bytes, self.size - offset)]

    def has(self, chunk: bytes, offset: int) -> bool:
        return self.window.startswith(chunk, (self.start + offset) % self.period)

    def __bytes__(self) -> bytes:
        return b"".join(self.chunks())
