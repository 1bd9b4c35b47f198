"""Fast compression of text and numbers, with the same bytes as huff and huffd."""

import contextlib
import importlib
from typing import TYPE_CHECKING

from . import _core
from ._buffers import decode, encode
from ._dictionary import Dictionary
from ._errors import Error
from ._files import open

__all__ = ["Dictionary", "Error", "decode", "encode", "open"]
__version__ = _core.version

# fsspec has no entry point for compressions, so only an import can tell it of this one.
with contextlib.suppress(ImportError):
    importlib.import_module("fsspec.compression").register_compression("huff", open, "huff",
                                                                       force=True)

if TYPE_CHECKING:
    from ._codec import Codec as Codec  # noqa: F401
    from ._zarr_codec import ZarrCodec as ZarrCodec  # noqa: F401
else:
    def __getattr__(name: str) -> type:
        # Only these need numcodecs and Zarr, which are optional and slow to import.
        module = {"Codec": "._codec", "ZarrCodec": "._zarr_codec"}.get(name)
        if module is None:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(module, __name__), name)
