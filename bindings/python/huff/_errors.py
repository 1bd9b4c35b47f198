class Error(Exception):
    """A refused input or option. `code` is its kind, such as "corrupt" or "too_large"."""

    __module__ = "huff"

    def __init__(self, message: str, code: str) -> None:
        super().__init__(message, code)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[0])
