"""The codec for numcodecs, and so for Zarr's format 2."""

from __future__ import annotations

from typing import Any

import numcodecs.abc  # type: ignore
from numcodecs.compat import ensure_contiguous_ndarray, ndarray_copy  # type: ignore

from . import _core, _options
from ._buffers import decode, encode


class Codec(numcodecs.abc.Codec):  # type: ignore
    """The native format, as in `zarr.array(values, compressor=huff.Codec())`."""

    __module__ = "huff"
    codec_id = "huff"

    def __init__(self, level: int = _core.default_level, element: int | None = None) -> None:
        self.level, self.element = _options.for_zarr(level, element)

    def encode(self, buf: Any) -> bytes:
        # In the order of memory, which is how Zarr reads a chunk in Fortran order back.
        return encode(ensure_contiguous_ndarray(buf), level=self.level, element=self.element)

    def decode(self, buf: Any, out: Any = None) -> Any:
        max_size = None if out is None else ensure_contiguous_ndarray(out).nbytes
        return ndarray_copy(decode(buf, format="native", max_size=max_size), out)


numcodecs.register_codec(Codec)
