"""Python's arguments as the library's options. The library checks the names and levels."""

from __future__ import annotations

import operator

from . import _core
from ._errors import Error

DEFAULT_LEVEL = 1


def _count(name: str, value: int, bits: int) -> int:
    value = operator.index(value)
    if value < 0:
        raise Error(f"{name} must not be negative", "bad_parameter")
    return min(value, (1 << bits) - 1)


def _name(format: str | None) -> str | None:
    if format is not None and not isinstance(format, str):
        raise TypeError(f"format must be a str, not {type(format).__name__}")
    return format


def for_encoding(level: int, format: str | None, element: int | None,
                 threads: int) -> _core.EncodeOptions:
    # The default level counts as not named, so that every format takes it.
    return _core.EncodeOptions(_name(format), None if element is None else str(element),
                               None if level == DEFAULT_LEVEL else str(level),
                               _count("threads", threads, 32))


def for_decoding(format: str | None, max_size: int | None, threads: int) -> _core.DecodeOptions:
    limit = _count("max_size", 1 << 64 if max_size is None else max_size, 64)
    return _core.DecodeOptions(_name(format), limit, _count("threads", threads, 32))
