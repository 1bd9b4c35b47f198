from typing import Any, Protocol

from _typeshed import ReadableBuffer
from typing_extensions import TypeAlias


class _Array(Protocol):
    @property
    def __array_interface__(self) -> Any: ...


Buffer: TypeAlias = ReadableBuffer | _Array
version: str
default_level: int


class Dictionary:
    def __init__(self, data: Buffer, /) -> None: ...
    def __bytes__(self) -> bytes: ...
    @property
    def id(self) -> int: ...


class EncodeOptions:
    def __init__(self, format: str | None, element: str | None, level: str | None,
                 threads: int, dictionary: Dictionary | None, /) -> None: ...


class DecodeOptions:
    def __init__(self, format: str | None, max_size: int, threads: int,
                 dictionary: Dictionary | None, /) -> None: ...


def Bytes(data: Buffer, /) -> ReadableBuffer:
    """A flat view of a C-contiguous buffer that holds no addresses."""


def encode(data: Buffer, options: EncodeOptions, /) -> bytes: ...
def decode(data: Buffer, options: DecodeOptions, /) -> bytes: ...


def plan_mending(descriptor: int, options: DecodeOptions, /) -> tuple[int, bytes] | None:
    """For a native file whose end is cut: how many bytes to keep, and what to put after them."""


def original_size(descriptor: int, start: int, options: DecodeOptions, /) -> int | None:
    """By the headers from `start` on. None unless they are native, whole and within the limit."""


def decode_range(descriptor: int, start: int, offset: int, length: int, options: DecodeOptions,
                 /) -> bytes:
    """A part of the original of the native data that the file has from `start` on."""


class Coder:
    """A stream, for one thread at a time. Each call does about 1 MiB, or one segment."""

    can_flush: bool

    def __init__(self, options: EncodeOptions | DecodeOptions, /) -> None: ...

    def write(self, data: Buffer, /) -> tuple[bytes, int]:
        """Returns the next output, and how many bytes of `data` it has used."""

    def flush(self) -> bytes:
        """Returns the output that makes all input so far decodable."""

    def keep_alive(self, other: object, /) -> None:
        """Holds a reference that the cycle collector does not see."""

    def finish(self) -> tuple[bytes, bool]:
        """Returns the next output, and whether that is the last."""
