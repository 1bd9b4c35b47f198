from __future__ import annotations

from . import _core


class Dictionary(_core.Dictionary):
    """A copy of any bytes that the data resembles: a trained file, or the data's previous version.

    Make it once, and share it among calls and threads. What is encoded with it decodes only with
    the same bytes. `id` is the number by which data and error messages name it.
    """

    __module__ = "huff"

    def __init__(self, data: _core.Buffer) -> None:
        super().__init__(data)

    def __reduce__(self) -> tuple[type[Dictionary], tuple[bytes]]:
        return Dictionary, (bytes(self),)

    def __repr__(self) -> str:
        return f"<huff.Dictionary {self.id}>"
