"""Requests whose results are compared with what they should be."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from http.client import HTTPResponse

from loadtest.clients.connection import Connection, Refusal, read_chunks
from loadtest.content import MAX_CHUNK_BYTES, Content


class WrongBytes(Exception):
    """A reply that looked like a success had the wrong content."""


def verify_stepwise(reply: HTTPResponse, expected: Content, chunk_bytes: int) -> Iterator[None]:
    if reply.length != expected.size:
        raise WrongBytes(f"Content-Length is {reply.length}, not {expected.size}")
    offset = 0
    for chunk in read_chunks(reply, chunk_bytes):
        if not expected.has(chunk, offset):
            raise WrongBytes(f"a wrong byte among the {len(chunk)} from offset {offset}")
        offset += len(chunk)
        yield


def verify(reply: HTTPResponse, expected: Content) -> None:
    for _ in verify_stepwise(reply, expected, MAX_CHUNK_BYTES):
        pass


class RoundTripper:
    """Pipes the reply of /encode into /decode on a second connection, so any size fits."""

    def __init__(self, port: int) -> None:
        self._encoder = Connection(port)
        self._decoder = Connection(port)

    def __enter__(self) -> RoundTripper:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._encoder.close()
        self._decoder.close()

    def encode(self, content: Content, format_name: str) -> HTTPResponse:
        return self._encoder.post(f"/encode?format={format_name}", content)

    def decode(self, encoded: HTTPResponse, original: Content, format_name: str) -> None:
        self._decoder.begin_post(f"/decode?format={format_name}", encoded.length or 0)
        self._decoder.send(read_chunks(encoded))
        try:
            verify(self._decoder.reply(), original)
        except Refusal as refusal:
            if refusal.status == 422:
                raise WrongBytes(f"/decode refuses what /encode gave: {refusal}") from refusal
            raise

    def run(self, content: Content, format_name: str = "native") -> None:
        self.decode(self.encode(content, format_name), content, format_name)


@dataclass(frozen=True)
class Sample:
    """A content and its native encoding, which is the same every time."""

    original: Content
    encoded: Content

    @staticmethod
    def prove(port: int, original: Content, token: str | None = None) -> Sample:
        with Connection(port, token) as connection:
            encoded = Content.of(connection.post("/encode", original).read())
            verify(connection.post("/decode", encoded), original)
        return Sample(original, encoded)
