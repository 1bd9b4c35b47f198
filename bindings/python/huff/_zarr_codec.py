"""The codec for Zarr's format 3."""

from __future__ import annotations

import asyncio
from dataclasses import asdict, dataclass
from typing import Any

try:
    from zarr.abc.codec import BytesBytesCodec  # type: ignore
    from zarr.registry import register_codec  # type: ignore
except ImportError as error:
    raise ImportError("huff.ZarrCodec needs Zarr 3; Zarr 2 takes huff.Codec") from error

from . import _core, _options
from ._buffers import decode, encode


@dataclass(frozen=True)
class ZarrCodec(BytesBytesCodec):  # type: ignore
    """The native format, as in `zarr.create_array(..., compressors=huff.ZarrCodec())`."""

    is_fixed_size = False

    level: int = _core.default_level
    element: int | None = None

    def __post_init__(self) -> None:
        level, element = _options.for_zarr(self.level, self.element)
        object.__setattr__(self, "level", level)
        object.__setattr__(self, "element", element)

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> ZarrCodec:
        return cls(**data.get("configuration", {}))

    def to_dict(self) -> dict[str, Any]:
        return {"name": "huff", "configuration": asdict(self)}

    async def _encode_single(self, chunk: Any, spec: Any) -> Any:
        packed = await asyncio.to_thread(encode, chunk.as_numpy_array(), level=self.level,
                                         element=self.element)
        return spec.prototype.buffer.from_bytes(packed)

    async def _decode_single(self, chunk: Any, spec: Any) -> Any:
        plain = await asyncio.to_thread(decode, chunk.as_numpy_array(), format="native")
        return spec.prototype.buffer.from_bytes(plain)

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: Any) -> int:
        raise NotImplementedError("the size depends on the data")


register_codec("huff", ZarrCodec)
