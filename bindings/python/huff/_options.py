"""Python's arguments as the library's options. The library checks the names and levels."""

from __future__ import annotations

import operator
from typing import Any

from . import _core
from ._dictionary import Dictionary
from ._errors import Error


def _count(name: str, value: int, bits: int) -> int:
    value = operator.index(value)
    if value < 0:
        raise Error(f"{name} must not be negative", "bad_parameter")
    return min(value, (1 << bits) - 1)


def _name(format: str | None) -> str | None:
    if format is not None and not isinstance(format, str):
        raise TypeError(f"format must be a str, not {type(format).__name__}")
    return format


def _dictionary(dictionary: Dictionary | None) -> Dictionary | None:
    if dictionary is not None and not isinstance(dictionary, Dictionary):
        raise TypeError(f"dictionary must be a huff.Dictionary, not {type(dictionary).__name__}")
    return dictionary


def for_encoding(level: int | None, format: str | None, element: int | None, threads: int,
                 dictionary: Dictionary | None) -> _core.EncodeOptions:
    return _core.EncodeOptions(_name(format), None if element is None else str(element),
                               None if level is None else str(level),
                               _count("threads", threads, 32), _dictionary(dictionary))


def for_decoding(format: str | None, max_size: int | None, threads: int,
                 dictionary: Dictionary | None) -> _core.DecodeOptions:
    limit = _count("max_size", 1 << 64 if max_size is None else max_size, 64)
    return _core.DecodeOptions(_name(format), limit, _count("threads", threads, 32),
                               _dictionary(dictionary))


def for_zarr(level: Any, element: Any) -> tuple[Any, Any]:
    """Checks the options before Zarr stores them as JSON, which cannot hold NumPy's integers."""
    _core.encode(b"", for_encoding(level, None, element, 1, None))
    return int(level), element.item() if hasattr(element, "item") else element
