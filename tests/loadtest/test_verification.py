"""The load tests' verdicts rest on these clients noticing a server that misbehaves."""

import threading
from http.client import IncompleteRead
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from loadtest.clients.verification import RoundTripper, WrongBytes
from loadtest.clients.verifiers import Verifiers
from loadtest.content import MAX_CHUNK_BYTES, Content
from loadtest.programs.process import wait_until

PATTERN = bytes(range(251))
CONTENT = Content.of(PATTERN).cut(2 * MAX_CHUNK_BYTES + 5, skip=300)


class Echo(BaseHTTPRequestHandler):
    """Returns each body as it is, except that the server's `decode` may spoil that of /decode."""

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        status, length, body = (self.server.decode if "/decode" in self.path else honest)(body)
        self.send_response(status)
        self.send_header("Content-Length", length)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def honest(body):
    return 200, len(body), body


def flipped(body):
    return honest(body[:-1] + bytes([body[-1] ^ 1]))


@pytest.fixture
def serve():
    with ThreadingHTTPServer(("127.0.0.1", 0), Echo) as server:
        def start(decode):
            server.decode = decode
            return server.server_port

        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield start
        server.shutdown()


def test_content_is_its_pattern_repeated():
    assert bytes(CONTENT) == (PATTERN * 10_000)[300:300 + CONTENT.size]


@pytest.mark.parametrize("decode, error", [
    (flipped, WrongBytes),
    (lambda body: honest(body[:-1]), WrongBytes),
    (lambda body: honest(body + b"\0"), WrongBytes),
    (lambda body: (422, 0, b""), WrongBytes),
    (lambda body: (200, len(body), body[:-1]), IncompleteRead),
], ids=["flipped bit", "short", "long", "refused as corrupt", "cut off"])
def test_round_trip_notices(serve, decode, error):
    with RoundTripper(serve(decode)) as tripper, pytest.raises(error):
        tripper.run(CONTENT)


@pytest.mark.parametrize("decode, is_wrong, is_failed", [
    (honest, False, False), (flipped, True, False), (lambda body: (503, 0, b""), False, True),
], ids=["honest", "flipped bit", "overloaded"])
def test_verifiers_tell_wrong_bytes_from_failures(serve, decode, is_wrong, is_failed):
    with Verifiers(serve(decode), [CONTENT]) as verifiers:
        wait_until(lambda: len(verifiers.trips) >= 3, "three round trips are done")
    assert verifiers.wrong() == (verifiers.trips if is_wrong else [])
    assert verifiers.failed() == (verifiers.trips if is_failed else [])
