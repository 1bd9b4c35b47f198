"""Compressed files, in constant memory."""

from __future__ import annotations

import builtins
import io
import os
import sys
from typing import IO, TYPE_CHECKING, Any, Literal, Union, overload

from . import _core, _options

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, StrOrBytesPath, WriteableBuffer

    Source = Union[StrOrBytesPath, IO[bytes]]

# Large enough that Python's cost for each call does not count, small enough to stay in cache.
PIECE_BYTES = 256 * 1024


class _Layer(io.RawIOBase):
    """Lies on a file of compressed bytes, and closes it if it has opened it."""

    def __init__(self, path: Source, mode: str) -> None:
        self._owns_file = False
        self._position = 0
        if isinstance(path, (str, bytes, os.PathLike)):
            self._file: IO[bytes] = builtins.open(path, mode)
            self._owns_file = True
        elif hasattr(path, "read" if mode == "rb" else "write"):
            self._file = path
        else:
            raise TypeError(f"path must be a path or a binary file, not {type(path).__name__}")

    @property
    def name(self) -> Any:
        return self._file.name

    def fileno(self) -> int:
        return self._file.fileno()

    def tell(self) -> int:
        return self._position

    def close(self) -> None:
        super().close()
        if self._owns_file:
            self._file.close()


class _Reader(_Layer):
    def __init__(self, path: Source, options: _core.DecodeOptions) -> None:
        super().__init__(path, "rb")
        self._options = options
        can_seek = hasattr(self._file, "seekable") and self._file.seekable()
        self._start = self._file.tell() if can_seek else None
        self._restart()

    def _restart(self) -> None:
        self._coder = _core.Coder(self._options)
        self._packed = self._plain = memoryview(b"")
        self._position = 0
        self._has_read_all = self._is_finished = False

    def _step(self) -> bytes:
        if not self._packed and not self._has_read_all:
            # read1() does not wait for a pipe to fill the piece.
            self._packed = memoryview(getattr(self._file, "read1", self._file.read)(PIECE_BYTES))
            self._has_read_all = not self._packed
        if self._has_read_all:
            plain, self._is_finished = self._coder.finish()
        else:
            plain, used = self._coder.write(self._packed)
            self._packed = self._packed[used:]
        return plain

    def _take(self, limit: int) -> memoryview:
        """The next 1 to `limit` bytes, or none at the end."""
        while not self._plain and not self._is_finished:
            self._plain = memoryview(self._step())
        taken, self._plain = self._plain[:limit], self._plain[limit:]
        self._position += len(taken)
        return taken

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: WriteableBuffer) -> int:
        with memoryview(buffer).cast("B") as room:
            taken = self._take(len(room))
            room[:len(taken)] = taken
        return len(taken)

    def readall(self) -> bytes:
        whole = io.BytesIO()
        while whole.write(self._take(sys.maxsize)):
            pass
        return whole.getvalue()

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Decodes its way there, from the start if it has to go back."""
        if whence == io.SEEK_END:
            self.seek(sys.maxsize)
        target = offset if whence == io.SEEK_SET else self._position + offset
        if target < self._position:
            if self._start is None:
                raise io.UnsupportedOperation("the compressed file cannot seek back")
            self._file.seek(self._start)
            self._restart()
        while self._position < target and self._take(target - self._position):
            pass
        return self._position


class _Writer(_Layer):
    _coder: _core.Coder | None = None

    def __init__(self, path: Source, mode: str, coder: _core.Coder) -> None:
        super().__init__(path, mode)
        self._coder = coder

    def writable(self) -> bool:
        return True

    def write(self, data: ReadableBuffer) -> int:
        if self._coder is None:
            raise ValueError("the file is closed, or an earlier write failed")
        # If this fails midway, the stream must not get an end, which would make it look whole.
        coder, self._coder = self._coder, None
        rest = memoryview(data).cast("B")
        size = len(rest)
        while rest:
            packed, used = coder.write(rest)
            self._file.write(packed)
            rest = rest[used:]
        self._coder = coder
        self._position += size
        return size

    def close(self) -> None:
        coder, self._coder = self._coder, None
        try:
            is_finished = False
            while coder and not is_finished:
                packed, is_finished = coder.finish()
                self._file.write(packed)
        finally:
            super().close()


@overload
def open(path: Source, mode: Literal["r", "rb"] = ..., *, format: str | None = ...,
         max_size: int | None = ..., threads: int = ...) -> io.BufferedReader: ...


@overload
def open(path: Source, mode: Literal["w", "wb", "a", "ab", "x", "xb"], *, level: int = ...,
         format: str | None = ..., element: int | None = ...,
         threads: int = ...) -> io.BufferedWriter: ...


@overload
def open(path: Source, mode: str, *, level: int = ..., format: str | None = ...,
         element: int | None = ..., max_size: int | None = ..., threads: int = ...,
         encoding: str | None = ..., errors: str | None = ...,
         newline: str | None = ...) -> IO[Any]: ...


def open(path: Source, mode: str = "rb", *, level: int = _options.DEFAULT_LEVEL,
         format: str | None = None, element: int | None = None, max_size: int | None = None,
         threads: int = 1, encoding: str | None = None, errors: str | None = None,
         newline: str | None = None) -> IO[Any]:
    """Opens a compressed file by its path, or on a binary file, like `gzip.open`.

    `mode` is "r", "w", "a" or "x", with "b" (the default) or "t". The options are those of
    `encode` and `decode`, and in text mode those of the built-in `open`.
    """
    action = mode.replace("t" if "t" in mode else "b", "", 1)
    if action not in ("r", "w", "a", "x"):
        raise ValueError(f"invalid mode {mode!r}")
    if "t" not in mode and (encoding, errors, newline) != (None, None, None):
        raise ValueError("encoding, errors and newline are for text mode")
    # Each option is checked before "w" empties the file.
    if "t" in mode:
        io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)
    binary: IO[bytes]
    if action == "r":
        reader = _Reader(path, _options.for_decoding(format, max_size, threads))
        binary = io.BufferedReader(reader, PIECE_BYTES)
    else:
        if action == "a" and (format or "native").lower() not in ("native", "gzip"):
            raise ValueError("only native and gzip files can be appended to")
        coder = _core.Coder(_options.for_encoding(level, format, element, threads))
        binary = io.BufferedWriter(_Writer(path, action + "b", coder), PIECE_BYTES)
    if "t" in mode:
        return io.TextIOWrapper(binary, encoding, errors, newline)
    return binary
