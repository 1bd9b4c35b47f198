"""Work ends when its client has gone, but not when the client has only stopped sending."""

import gzip
import re
import socket

import pytest

from harness.inputs import MIB, bomb, skewed
from harness.server import wait_until
from harness.wire import Wire, head, post

GZIP = "Content-Encoding: gzip"
FORM = "Content-Type: multipart/form-data; boundary=b"
FORM_START = b"--b\r\nContent-Disposition: form-data; name=f; filename=a\r\n\r\n"
MEMBER = gzip.compress(bytes(4 * MIB))


def long_requests(server):
    """Each arrives in one read, so no later read tells of the client's end."""
    zeros = server.result("/encode?level=3", bytes(64 * MIB))
    yield post("/decode?format=counts", bomb(2**32 - 1))
    yield post("/decode", gzip.compress(MEMBER * 1024), GZIP)
    yield post("/decode", zeros * 64)
    for path in ("/encode?level=9", "/encode?format=gzip&level=9", "/stats?level=3"):
        yield post(path, MEMBER * 15, GZIP)
    yield post("/encode?format=preorder",
               gzip.compress(FORM_START) + MEMBER * 15 + gzip.compress(b"\r\n--b--\r\n"),
               GZIP, FORM)


def successes(server):
    return sum(value for series, value in server.metrics().items()
               if re.match(r'huffd_operations|huffd_requests_total.*(code|stats).*"200"', series))


def is_idle(server):
    return (server.metrics()["huffd_requests_in_flight"]
            == server.spool_bytes("memory") == server.spool_bytes("disk") == 0)


@pytest.mark.parametrize("vanish", [Wire.reset, Wire.close])
def test_abandoned_work_is_no_success(start, vanish):
    server = start("--threads", "2")
    requests = list(long_requests(server))
    before = successes(server)
    for count, request in enumerate(requests, 1):
        wire = server.connect()
        wire.send(request)
        vanish(wire)
        wait_until(lambda: len(re.findall(" 499 .* error=client_gone", server.log())) == count)
        wait_until(lambda: is_idle(server))
    assert successes(server) == before


@pytest.mark.parametrize("vanish", [Wire.reset, Wire.close])
def test_abandoned_work_ends_early(start, vanish):
    server = start()
    wire = server.connect()
    wire.send(post("/decode?format=counts", bomb(2**32 - 1)))
    wait_until(lambda: server.spool_bytes("disk") > 0)
    vanish(wire)
    peaks = []
    wait_until(lambda: peaks.append(server.spool_bytes("disk")) or is_idle(server))
    assert max(peaks) < 2048 * MIB
    assert server.metrics()['huffd_requests_total{route="/decode",status="499"}'] == 1


def test_a_client_that_half_closes_gets_each_reply(server):
    data = skewed(MIB // 2)
    wire = server.connect()
    wire.send(post("/encode?level=9", gzip.compress(data, 1), GZIP)
              + post("/decode?format=counts", bomb(32 * MIB)) + post("/decode", b"junk")
              + head("GET", "/healthz"))
    wire.socket.shutdown(socket.SHUT_WR)
    assert server.result("/decode", wire.read_reply().content) == data
    assert wire.read_reply().content == b"x" * (32 * MIB)
    assert [wire.read_reply().status_code for _ in range(2)] == [422, 200]
    assert wire.ends()
