"""Fast compression of text and numbers, with the same bytes as huff and huffd."""

from typing import TYPE_CHECKING

from . import _core
from ._buffers import decode, encode
from ._errors import Error
from ._files import open

__all__ = ["Error", "decode", "encode", "open"]
__version__ = _core.version

if TYPE_CHECKING:
    from ._codec import Codec as Codec  # noqa: F401
else:
    def __getattr__(name: str) -> type:
        # Only Codec needs numcodecs, which is optional and slow to import.
        if name != "Codec":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import _codec
        return _codec.Codec
