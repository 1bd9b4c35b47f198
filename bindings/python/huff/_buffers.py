"""The calls on whole buffers."""

from __future__ import annotations

from . import _core, _options
from ._dictionary import Dictionary


def encode(data: _core.Buffer, *, level: int | None = None, format: str = "native",
           element: int | None = None, threads: int = 1,
           dictionary: Dictionary | None = None) -> bytes:
    """Compresses the bytes of any buffer. An array is taken in C order, like its `tobytes()`.

    `level` is 0 to 9, for "native" and "gzip", and by default 3. `element` is the size of an
    array's records, which are otherwise detected. `threads=0` uses every CPU.
    """
    return _core.encode(data, _options.for_encoding(level, format, element, threads, dictionary))


def decode(data: _core.Buffer, *, format: str | None = None, max_size: int | None = None,
           threads: int = 1, dictionary: Dictionary | None = None) -> bytes:
    """Returns the original, or raises `Error`. Set `max_size`, in bytes, for untrusted data.

    The format is recognised by its magic, except "preorder" and "counts", which have none.
    """
    return _core.decode(data, _options.for_decoding(format, max_size, threads, dictionary))
