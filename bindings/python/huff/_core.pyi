from typing import Any, Protocol

from _typeshed import ReadableBuffer
from typing_extensions import TypeAlias


class _Array(Protocol):
    @property
    def __array_interface__(self) -> Any: ...


Buffer: TypeAlias = ReadableBuffer | _Array
version: str


class EncodeOptions:
    def __init__(self, format: str | None, element: str | None, level: str | None,
                 threads: int, /) -> None: ...


class DecodeOptions:
    def __init__(self, format: str | None, max_size: int, threads: int, /) -> None: ...


def encode(data: Buffer, options: EncodeOptions, /) -> bytes: ...
def decode(data: Buffer, options: DecodeOptions, /) -> bytes: ...


class Coder:
    """A stream, for one thread at a time. Each call does about 1 MiB of work at most."""

    def __init__(self, options: EncodeOptions | DecodeOptions, /) -> None: ...

    def write(self, data: Buffer, /) -> tuple[bytes, int]:
        """Returns the next output, and how many bytes of `data` it has used."""

    def finish(self) -> tuple[bytes, bool]:
        """Returns the next output, and whether that is the last."""
