"""A keep-alive connection to a port on loopback. It streams both ways, and never tries twice."""

from __future__ import annotations

import socket
import struct
from collections.abc import Iterable, Iterator
from http.client import HTTPConnection, HTTPException, HTTPResponse, IncompleteRead

from loadtest.content import MAX_CHUNK_BYTES, Content

LOOPBACK = "127.0.0.1"
# The reply to gigabytes in a two-pass format starts only after the second pass.
TIMEOUT_SECONDS = 300

# What a request raises when it visibly fails.
FAILURES = (OSError, HTTPException)


class Refusal(HTTPException):
    """A reply with a status other than 200 or 204."""

    def __init__(self, reply: HTTPResponse) -> None:
        self.status = reply.status
        self.retry_after = reply.getheader("Retry-After")
        self.body = reply.read().decode(errors="replace")
        super().__init__(f"{self.status} {self.body:.200}")


class Connection:
    def __init__(self, port: int, token: str | None = None) -> None:
        self._http = HTTPConnection(LOOPBACK, port, timeout=TIMEOUT_SECONDS)
        self.token = token

    def __enter__(self) -> Connection:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """The next request connects anew."""
        self._http.close()

    def reset(self) -> None:
        self._http.sock.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        self.close()

    def get(self, path: str, accept_encoding: str = "identity") -> HTTPResponse:
        self.begin_get(path, accept_encoding)
        return self.reply()

    def begin_get(self, path: str, accept_encoding: str = "identity") -> None:
        self._begin("GET", path, {"Accept-Encoding": accept_encoding})

    def append(self, path: str, body: bytes, fields: dict[str, str] | None = None) -> None:
        self._begin("POST", path, {"Content-Length": str(len(body)), **(fields or {})})
        self.send([body])
        self.reply().read()

    def post(self, path: str, content: Content) -> HTTPResponse:
        self.begin_post(path, content.size)
        self.send(content.chunks())
        return self.reply()

    def begin_post(self, path: str, size_bytes: int) -> None:
        self._begin("POST", path, {"Content-Length": str(size_bytes)})

    def _begin(self, method: str, path: str, fields: dict[str, str]) -> None:
        if self.token:
            fields["Authorization"] = f"Bearer {self.token}"
        self._http.request(method, path, headers=fields)

    def send(self, chunks: Iterable[bytes | memoryview]) -> None:
        for chunk in chunks:
            try:
                self._http.send(chunk)
            except ConnectionError:
                return  # The server may have refused early. reply() tells, or fails too.

    def reply(self) -> HTTPResponse:
        reply = self._http.getresponse()
        if reply.status not in (200, 204):
            raise Refusal(reply)
        return reply


def read_chunks(reply: HTTPResponse, chunk_bytes: int = MAX_CHUNK_BYTES) -> Iterator[bytes]:
    with reply:
        while chunk := reply.read(chunk_bytes):
            yield chunk
        if reply.length:
            raise IncompleteRead(b"", reply.length)


def get(port: int, path: str, token: str | None = None) -> str:
    with Connection(port, token) as connection:
        return connection.get(path).read().decode()
