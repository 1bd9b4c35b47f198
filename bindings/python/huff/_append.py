"""Sees to it that what is appended to a file can be read.

A writer that dies leaves a stream without an end, which would hide all that follows. That looks
just like the stream of a writer that is still at work. So each writer holds a shared lock on its
file, and an end is mended only under the exclusive one.
"""

from __future__ import annotations

import contextlib
import fcntl
import os
import stat
import struct
import time
import zlib
from typing import IO, TYPE_CHECKING, Callable, Optional, Tuple

from . import _core, _options
from ._base_file import name_of
from ._dictionary import Dictionary
from ._errors import Error

if TYPE_CHECKING:
    from ._base_file import Source

# How many bytes of the file to keep, and what to put after them. None if the file is whole.
Mending = Optional[Tuple[int, bytes]]

_MAGICS = {"native": b"\x89HUF", "gzip": b"\x1f\x8b"}
# How long another writer may take to end its stream.
_PATIENCE_SECONDS = 1.0


def try_lock(file: IO[bytes], kind: int = fcntl.LOCK_SH) -> bool:
    """False if another holds a lock in its way. A file system without locks has none."""
    try:
        fcntl.flock(file, kind | fcntl.LOCK_NB)
    except OSError as error:
        return not isinstance(error, BlockingIOError)
    return True


def _stored_path(source: Source) -> str | None:
    """The path of the regular file at whose end `source` writes, if it has any bytes."""
    name = name_of(source)
    with contextlib.suppress(AttributeError, OSError):
        status = os.stat(name)
        if not isinstance(source, (str, bytes, os.PathLike)):
            source.flush()
            appends = fcntl.fcntl(source.fileno(), fcntl.F_GETFL) & os.O_APPEND
            if not appends or not os.path.samestat(status, status := os.fstat(source.fileno())):
                return None
        if stat.S_ISREG(status.st_mode) and status.st_size > 0:
            return name
    return None


def stored_format(source: Source, wanted: str | None) -> str | None:
    """The format to append in. Readers take a file only if all of its streams have the same."""
    if not (path := _stored_path(source)):
        return wanted
    with open(path, "rb") as file:
        head = file.read(4)
    for format, magic in _MAGICS.items():
        if magic.startswith(head[:len(magic)]) and format == (wanted or format).lower():
            return format
    raise Error(f"{path!r} is no {wanted or 'native or gzip'} file, so what is appended could not "
                "be read", "unknown_format")


def _plan_for_gzip(file: IO[bytes]) -> Mending:
    """Only decoding finds the members of a gzip file. One can be ended just after a flush."""
    member, crc, size = None, 0, 0
    try:
        # These few bytes decode to at most 16 MiB.
        while packed := file.read(16 * 1024):
            while packed:
                if not member:
                    member, crc, size = zlib.decompressobj(16 + zlib.MAX_WBITS), 0, 0
                plain = member.decompress(packed)
                crc, size, packed = zlib.crc32(plain, crc), size + len(plain), member.unused_data
                member = None if member.eof else member
    except zlib.error as error:
        raise Error(f"what is appended could not be read: {error}", "corrupt") from None
    if not member:
        return None
    empty_last_block = b"\x03\x00"
    ending = empty_last_block + struct.pack("<II", crc, size % 2 ** 32)
    with contextlib.suppress(zlib.error):
        if not member.decompress(ending) and member.eof:
            return file.tell(), ending
    raise Error("what is appended could not be read: the gzip file is cut between two flushes. "
                "`huff -dc` saves what it holds", "truncated")


def _mend(path: str, plan: Callable[[IO[bytes]], Mending]) -> bool:
    """Returns False, with nothing done, if the end belongs to a writer that is still at work."""
    with contextlib.suppress(Error), open(path, "rb") as file:
        if not plan(file):
            return True
    with open(path, "r+b") as file:
        if not try_lock(file, fcntl.LOCK_EX):
            return False
        if mending := plan(file):
            keep_bytes, ending = mending
            file.truncate(keep_bytes)
            file.seek(keep_bytes)
            file.write(ending)
    return True


def mend_end(source: Source, format: str, dictionary: Dictionary | None) -> None:
    """Ends a stream that was cut, or raises if appending would still be in vain."""
    if not (path := _stored_path(source)):
        return
    options = _options.for_decoding(None, None, 1, dictionary)
    plan = _plan_for_gzip if format == "gzip" else (
        lambda file: _core.plan_mending(file.fileno(), options))
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not _mend(path, plan):
        if time.monotonic() > deadline:
            raise Error(f"another writer has not ended its stream in {path!r}", "truncated")
        time.sleep(0.01)
