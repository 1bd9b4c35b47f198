"""huff.open."""

from __future__ import annotations

import io
import zlib
from typing import IO, TYPE_CHECKING, Any, Literal, overload

from . import _append, _core, _options
from ._base_file import name_of
from ._dictionary import Dictionary
from ._errors import Error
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


def _format_by_suffix(name: str) -> str:
    """Native data under another format's name would fail in every program that trusts the name."""
    if name.lower().endswith((".zst", ".zstd", ".tzst", ".br")):
        raise Error(f"{name!r} is named as a zstd or brotli file, and this package writes neither; "
                    "end the name in .huff or .gz, or name a format", "bad_parameter")
    return "gzip" if name.lower().endswith((".gz", ".tgz")) else "native"


@overload
def open(filename: Source, mode: Literal["r", "rb"] = ..., *, format: str | None = ...,
         max_size: int | None = ..., threads: int = ...,
         dictionary: Dictionary | None = ...) -> Reader: ...


@overload
def open(filename: Source, mode: Literal["w", "wb", "a", "ab", "x", "xb"],
         compresslevel: int | None = ..., *, level: int | None = ..., format: str | None = ...,
         element: int | None = ..., threads: int = ...,
         dictionary: Dictionary | None = ...) -> Writer: ...


@overload
def open(filename: Source = ..., mode: str = ..., compresslevel: int | None = ...,
         encoding: str | None = ..., errors: str | None = ..., newline: str | None = ..., *,
         level: int | None = ..., format: str | None = ..., element: int | None = ...,
         max_size: int | None = ..., threads: int = ..., dictionary: Dictionary | None = ...,
         path: Source = ...) -> IO[Any]: ...


def open(filename: Source | None = None, mode: str = "rb", compresslevel: int | None = None,
         encoding: str | None = None, errors: str | None = None, newline: str | None = None, *,
         level: int | None = None, format: str | None = None, element: int | None = None,
         max_size: int | None = None, threads: int = 1, dictionary: Dictionary | None = None,
         path: Source | None = None) -> IO[Any]:
    """Opens a compressed file by its path, or on a binary file, like `gzip.open`.

    `mode` is "r", "w", "a" or "x", with "b" (the default) or "t". The options are those of
    `encode` and `decode`, and in text mode those of the built-in `open`. `filename` and
    `compresslevel` are gzip's names for `path` and `level`. Without a `format`, a name that ends in
    ".gz" is written as gzip. "a" first mends the end that a writer's crash has left.
    """
    source = path if filename is None else filename
    if source is None or (path is not None and path is not source):
        raise TypeError("open() takes one path or binary file")
    action = mode.replace("t" if "t" in mode else "b", "", 1)
    if action not in ("r", "w", "a", "x"):
        raise ValueError(f"invalid mode {mode!r}")
    if "t" not in mode and (encoding, errors, newline) != (None, None, None):
        raise ValueError("encoding, errors and newline are for text mode")
    if compresslevel not in (None, zlib.Z_DEFAULT_COMPRESSION):
        # Level 1 asks for no effort, so it gives way.
        if level not in (None, 1, compresslevel):
            raise ValueError("level and compresslevel differ")
        level = compresslevel
    # Each option is checked before "w" empties the file.
    if "t" in mode:
        io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)
    binary: IO[bytes]
    if action == "r":
        binary = Reader(source, _options.for_decoding(format, max_size, threads, dictionary))
    else:
        if action == "a":
            if (format or "native").lower() not in ("native", "gzip"):
                raise ValueError("only native and gzip files can be appended to")
            format = _append.stored_format(source, format)
        format = _format_by_suffix(name_of(source)) if format is None else format
        coder = _core.Coder(_options.for_encoding(level, format, element, threads, dictionary))
        if action == "a":
            _append.mend_end(source, format, dictionary)
        binary = Writer(source, action, coder)
    if "t" in mode:
        return TextFile(binary, encoding, errors, newline)
    return binary
