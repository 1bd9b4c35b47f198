"""Writes a compressed file in constant memory."""

from __future__ import annotations

import contextlib
import errno
import io
import operator
import threading
import weakref
import zlib
from typing import TYPE_CHECKING, Iterator

from . import _append, _core
from ._base_file import BUFFER_BYTES, BaseFile

if TYPE_CHECKING:
    from ._base_file import Source


class Writer(BaseFile):
    """What `huff.open` returns for "wb", "ab" and "xb". Threads may share it."""

    # None once the file is closed or a write has failed.
    _coder: _core.Coder | None = None
    # A flush just before the end would only cost bytes.
    _is_closing = False
    _may_be_wrapped = False

    def __init__(self, path: Source, action: str, coder: _core.Coder) -> None:
        self._lock = threading.RLock()
        self._waiting = bytearray()
        self._position = 0
        # The cycle collector clears this before it calls __del__. Reference counting does not.
        self._weak_self = weakref.ref(self, id)
        super().__init__(path, action)
        if self._owns_file:
            _append.try_lock(self._file)
        # Else the collector may close the file before it lets this writer end the stream.
        if isinstance(self._file, (io.FileIO, io.BufferedWriter, io.BufferedRandom)):
            coder.keep_alive(self._file)
        self._coder = coder

    def __del__(self) -> None:
        # The objects of a cycle end in any order, and a wrapper such as io.TextIOWrapper may still
        # hold bytes. So the end is left to its close(), without which the file is visibly cut.
        if self._may_be_wrapped and self._coder and self._weak_self() is None:
            self.flush()
        else:
            self.close()

    def writable(self) -> bool:
        self._may_be_wrapped = True  # Each wrapper of the io module asks this first.
        return True

    def write(self, data: _core.Buffer) -> int:
        view = data if type(data) is bytes else memoryview(_core.Bytes(data))
        with self._lock:
            if self._coder and len(self._waiting) + len(view) < BUFFER_BYTES:
                self._waiting += view
            else:
                with self._coding() as coder:
                    self._encode(coder, view)
            self._position += len(view)
        return len(view)

    def flush(self, zlib_mode: int = zlib.Z_SYNC_FLUSH) -> None:
        """Makes all that was written decodable from the file, for "native" and "gzip".

        Every mode of zlib does that but Z_NO_FLUSH.
        """
        if self._is_closing and not self.closed:
            return
        with self._coding() as coder:
            if coder.can_flush and zlib_mode != zlib.Z_NO_FLUSH:
                self._store(coder.flush())
        if hasattr(self._file, "flush"):
            self._file.flush()

    def tell(self) -> int:
        if self.closed:
            raise ValueError("the file is closed")
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Goes only forwards, by writing zeros."""
        if whence not in (io.SEEK_SET, io.SEEK_CUR):
            raise ValueError("a file that is being written has no end to seek from")
        with self._lock:
            target = operator.index(offset) + (self.tell() if whence == io.SEEK_CUR else 0)
            # By a rewind of the new file, zipfile and numpy.savez ask whether they may go back.
            if target < self.tell() or (offset, whence) == (0, io.SEEK_SET):
                raise io.UnsupportedOperation("a file that is being written cannot seek back")
            while self._position < target:
                self.write(bytes(min(target - self._position, BUFFER_BYTES)))
            return target

    def close(self) -> None:
        with self._lock:
            self._is_closing = True
            try:
                if self._coder:
                    with self._coding() as coder:
                        is_finished = False
                        while not is_finished:
                            packed, is_finished = coder.finish()
                            self._store(packed)
            finally:
                self._coder = None
                super().close()

    @contextlib.contextmanager
    def _coding(self) -> Iterator[_core.Coder]:
        """Lends the coder, once it has the bytes that waited."""
        with self._lock:
            if not self._coder:
                raise ValueError("the file is closed, or an earlier write failed")
            # After a failure the stream must not get an end, which would make it look whole.
            coder, self._coder = self._coder, None
            waiting, self._waiting = self._waiting, bytearray()
            self._encode(coder, waiting)
            yield coder
            self._coder = coder

    def _encode(self, coder: _core.Coder, data: bytes | bytearray | memoryview) -> None:
        rest = memoryview(data)
        while rest:
            packed, used = coder.write(rest)
            self._store(packed)
            rest = rest[used:]

    def _store(self, packed: bytes | memoryview) -> None:
        while packed:
            count: int | None = self._file.write(packed)
            # A raw file may take only a part. Other objects often return no count.
            if count is None and not isinstance(self._file, io.RawIOBase):
                return
            if not count:
                raise BlockingIOError(errno.EAGAIN, "the compressed file takes no more bytes now")
            packed = memoryview(packed)[count:]
