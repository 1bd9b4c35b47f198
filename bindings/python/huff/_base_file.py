"""What the reader and the writer of compressed files share."""

from __future__ import annotations

import io
import os
from typing import IO, TYPE_CHECKING, BinaryIO, Union

if TYPE_CHECKING:
    from _typeshed import StrOrBytesPath

    Source = Union[StrOrBytesPath, IO[bytes]]

    class _Buffered(io.BufferedIOBase, BinaryIO):  # type: ignore
        """Type checkers take it wherever they take a file of the built-in `open`."""
else:
    _Buffered = io.BufferedIOBase

# Large enough that Python's cost for each call does not count, small enough to stay in cache.
BUFFER_BYTES = 256 * 1024


def name_of(source: Source) -> str:
    """A path, or the name of an open file. It is empty if there is none."""
    name = source if isinstance(source, (str, bytes, os.PathLike)) else getattr(source, "name", "")
    return os.fsdecode(name) if isinstance(name, (str, bytes, os.PathLike)) else ""


class BaseFile(_Buffered):
    """Lies on a file of compressed bytes, and closes it if it has opened it.

    It must be no io.BufferedReader or io.BufferedWriter. NumPy and Polars take those for plain
    files, and would go past the codec through fileno().
    """

    name: str = ""
    mode: str = ""
    _owns_file = False

    def __init__(self, path: Source, action: str) -> None:
        self.mode = "rb" if action == "r" else "wb"
        if isinstance(path, (str, bytes, os.PathLike)):
            self._file: IO[bytes] = open(os.fspath(path), action + "b")
            self._owns_file = True
        elif hasattr(path, "read" if action == "r" else "write"):
            self._file = path
        else:
            raise TypeError(f"expected a path or a binary file, not {type(path).__name__}")
        if isinstance(getattr(self._file, "name", None), (str, bytes)):
            self.name = self._file.name

    def __repr__(self) -> str:
        return f"<huff file name={self.name!r} mode={self.mode!r}>"

    def fileno(self) -> int:
        """The descriptor of the compressed file."""
        return self._file.fileno()

    def seekable(self) -> bool:
        return True

    def close(self) -> None:
        try:
            super().close()
        finally:
            if self._owns_file:
                self._file.close()
