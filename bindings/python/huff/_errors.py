from typing import NoReturn


class Error(OSError):
    """A refused input or option. `code` is its kind, such as "corrupt" or "too_large"."""

    __module__ = "huff"

    def __init__(self, message: str, code: str) -> None:
        # OSError would take two arguments for an error number and its text.
        super().__init__(message)
        self.args = (message, code)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[0])


class TruncatedFile(Error, EOFError):
    """A file that ends early, for which `gzip.open` raises EOFError."""


def fail(message: bytes, code: str) -> NoReturn:
    """How the extension raises. A message may quote a path, which need not be UTF-8."""
    raise Error(message.decode(errors="replace"), code)
