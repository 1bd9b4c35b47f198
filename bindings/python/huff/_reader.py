"""Reads a compressed file in constant memory."""

from __future__ import annotations

import errno
import io
import sys
from typing import IO, TYPE_CHECKING

from . import _core
from ._base_file import BUFFER_BYTES, BaseFile
from ._errors import Error, TruncatedFile

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

    from ._base_file import Source

# A seek that would decode more than this jumps. The original is then decoded in ranges, which grow
# because each decodes anew the segment in which the one before ended.
_FAR_BYTES = 4 << 20
_MAX_RANGE_BYTES = 32 << 20


def _is_plain(file: object) -> bool:
    """Whether its descriptor has the same bytes as it does."""
    return type(file.raw if type(file) is io.BufferedReader else file) is io.FileIO


class _Decoded(io.RawIOBase):
    """The original's bytes, without a buffer."""

    def __init__(self, file: IO[bytes], options: _core.DecodeOptions) -> None:
        self._file = file
        self._options = options
        try:
            self._start = file.tell() if file.seekable() else None
        except (AttributeError, OSError):  # Such as a member of a tar that is read as a stream.
            self._start = None
        # read1() does not wait for a pipe to fill the buffer. The base class's only raises.
        has_read1 = getattr(type(file), "read1", None) is not io.BufferedIOBase.read1
        self._read = getattr(file, "read1", file.read) if has_read1 else file.read
        self._restart()

    def _restart(self) -> None:
        self._coder = _core.Coder(self._options)
        self._packed = self._plain = memoryview(b"")
        self._position = self._range_bytes = 0
        self._has_input = self._has_read_all = self._is_finished = False

    def _jump(self, target: int) -> bool:
        """Goes there by the headers alone, if this is a whole native file."""
        if self._start is None or not _is_plain(self._file):
            return False
        if (size := _core.original_size(self._file.fileno(), self._start, self._options)) is None:
            return False
        self._restart()
        self._position, self._range_bytes = min(target, size), BUFFER_BYTES
        return True

    def _next_range(self) -> bytes:
        try:
            plain = _core.decode_range(self._file.fileno(), self._start or 0, self._position,
                                       self._range_bytes, self._options)
        except Error:
            # What lies before the fault reaches the caller first.
            if self._range_bytes == 1:
                raise
            self._range_bytes = max(1, self._range_bytes // 16)
            return b""
        self._range_bytes = min(4 * self._range_bytes, _MAX_RANGE_BYTES)
        self._is_finished = not plain
        return plain

    def _step(self) -> bytes:
        if self._range_bytes:
            return self._next_range()
        if self._packed:
            plain, used = self._coder.write(self._packed)
            self._packed = self._packed[used:]
            return plain
        if self._has_read_all:
            plain, self._is_finished = self._coder.finish()
            return plain
        # With threads the output lags behind the input. Take it before a wait for a pipe.
        if self._start is None and (plain := self._coder.write(b"")[0]):
            return plain
        if (packed := self._read(BUFFER_BYTES)) is None:
            raise BlockingIOError(errno.EAGAIN, "the compressed file has no bytes ready")
        self._packed = memoryview(packed)
        self._has_read_all = not packed
        self._has_input |= not self._has_read_all
        # An empty file is an empty original.
        self._is_finished = not self._has_input
        return b""

    def _take(self, limit: int) -> memoryview:
        """The next 1 to `limit` bytes, or none at the end."""
        try:
            while not self._plain and not self._is_finished:
                self._plain = memoryview(self._step())
        except Error as error:
            if error.code == "truncated":
                raise TruncatedFile(*error.args) from None
            raise
        taken, self._plain = self._plain[:limit], self._plain[limit:]
        self._position += len(taken)
        return taken

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: WriteableBuffer) -> int:
        with memoryview(buffer).cast("B") as view:
            taken = self._take(len(view))
            view[:len(taken)] = taken
        return len(taken)

    def readall(self) -> bytes:
        whole = io.BytesIO()
        while whole.write(self._take(sys.maxsize)):
            pass
        return whole.getvalue()

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Jumps there, or else decodes its way, from the start if it has to go back."""
        if whence == io.SEEK_END:
            self.seek(sys.maxsize)
        elif whence not in (io.SEEK_SET, io.SEEK_CUR):
            raise ValueError(f"invalid whence {whence}")
        target = offset if whence == io.SEEK_SET else self._position + offset
        decoded = 0 if target < self._position else self._position + len(self._plain)
        if target - decoded > _FAR_BYTES and self._jump(target):
            return self._position
        if target < self._position:
            if self._start is None:
                raise io.UnsupportedOperation("the compressed file cannot seek back")
            self._file.seek(self._start)
            self._restart()
        while self._position < target and self._take(target - self._position):
            pass
        return self._position

    def close(self) -> None:
        # That ends the coder's threads, and frees its memory.
        vars(self).clear()
        super().close()


class Reader(BaseFile):
    """What `huff.open` returns for "rb"."""

    def __init__(self, path: Source, options: _core.DecodeOptions) -> None:
        super().__init__(path, "r")
        self._buffer = io.BufferedReader(_Decoded(self._file, options), BUFFER_BYTES)

    def readable(self) -> bool:
        return True

    def read(self, size: int | None = -1) -> bytes:
        return self._buffer.read(size)

    def read1(self, size: int = -1) -> bytes:
        return self._buffer.read1(size)

    def readinto(self, buffer: WriteableBuffer) -> int:
        return self._buffer.readinto(buffer)

    def readline(self, size: int | None = -1) -> bytes:
        return self._buffer.readline(size)

    def peek(self, size: int = 0) -> bytes:
        return self._buffer.peek(size)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._buffer.seek(offset, whence)

    def rewind(self) -> None:
        self.seek(0)

    def close(self) -> None:
        if hasattr(self, "_buffer"):
            self._buffer.close()
        super().close()
