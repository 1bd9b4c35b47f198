"""huff.open."""

from __future__ import annotations

import io
from typing import IO, TYPE_CHECKING, Any, Literal, overload

from . import _core, _options
from ._dictionary import Dictionary
from ._reader import Reader
from ._writer import Writer

if TYPE_CHECKING:
    from ._base_file import Source


class TextFile(io.TextIOWrapper):
    """Polars would take a plain io.TextIOWrapper's fileno() for that of the text."""

    def close(self) -> None:
        if isinstance(self.buffer, Writer):
            self.buffer._is_closing = True
        super().close()


@overload
def open(path: Source, mode: Literal["r", "rb"] = ..., *, format: str | None = ...,
         max_size: int | None = ..., threads: int = ...,
         dictionary: Dictionary | None = ...) -> Reader: ...


@overload
def open(path: Source, mode: Literal["w", "wb", "a", "ab", "x", "xb"],
         compresslevel: int | None = ..., *, level: int = ..., format: str | None = ...,
         element: int | None = ..., threads: int = ...,
         dictionary: Dictionary | None = ...) -> Writer: ...


@overload
def open(path: Source, mode: str, compresslevel: int | None = ..., encoding: str | None = ...,
         errors: str | None = ..., newline: str | None = ..., *, level: int = ...,
         format: str | None = ..., element: int | None = ..., max_size: int | None = ...,
         threads: int = ..., dictionary: Dictionary | None = ...) -> IO[Any]: ...


def open(path: Source, mode: str = "rb", compresslevel: int | None = None,
         encoding: str | None = None, errors: str | None = None, newline: str | None = None, *,
         level: int = _options.DEFAULT_LEVEL, format: str | None = None,
         element: int | None = None, max_size: int | None = None, threads: int = 1,
         dictionary: Dictionary | None = None) -> IO[Any]:
    """Opens a compressed file by its path, or on a binary file, like `gzip.open`.

    `mode` is "r", "w", "a" or "x", with "b" (the default) or "t". The options are those of
    `encode` and `decode`, and in text mode those of the built-in `open`. `compresslevel` is
    gzip's name for `level`.
    """
    action = mode.replace("t" if "t" in mode else "b", "", 1)
    if action not in ("r", "w", "a", "x"):
        raise ValueError(f"invalid mode {mode!r}")
    if "t" not in mode and (encoding, errors, newline) != (None, None, None):
        raise ValueError("encoding, errors and newline are for text mode")
    if compresslevel is not None:
        if level not in (_options.DEFAULT_LEVEL, compresslevel):
            raise ValueError("level and compresslevel differ")
        level = compresslevel
    # Each option is checked before "w" empties the file.
    if "t" in mode:
        io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)
    binary: IO[bytes]
    if action == "r":
        binary = Reader(path, _options.for_decoding(format, max_size, threads, dictionary))
    else:
        if action == "a" and (format or "native").lower() not in ("native", "gzip"):
            raise ValueError("only native and gzip files can be appended to")
        coder = _core.Coder(_options.for_encoding(level, format, element, threads, dictionary))
        binary = Writer(path, action, coder)
    if "t" in mode:
        return TextFile(binary, encoding, errors, newline)
    return binary
