"""--max-cpu."""

import gzip
import time

import pytest

from harness.inputs import KIB, MIB, bomb, log_lines, noise
from harness.tools import brotli, zstd
from harness.wire import assert_problem, chunk, head

# A few KiB that expand to much, and take each coder far longer than the limit.
REPEATS = log_lines(64 * KIB) * 16
ZSTD = {"Content-Encoding": "zstd"}


@pytest.fixture(scope="module")
def expanding():
    return zstd(zstd(REPEATS) * 2000)


def assert_stopped(server, path, body, **options):
    assert_problem(server.post(path, body, **options), 413, "too_large", "--max-cpu")


@pytest.mark.parametrize("query", ["level=0", "level=9", "format=gzip&level=9", "format=counts",
                                   "format=zstd&level=19", "format=brotli&level=11"])
def test_a_conversion_stops_at_the_limit_on_any_thread(start, expanding, query):
    server = start("--max-cpu", "50ms", "--threads", "2")
    assert_stopped(server, f"/encode?from=zstd&{query}", expanding, headers=ZSTD)
    assert server.spool_bytes("memory") == server.spool_bytes("disk") == 0
    assert server.result("/decode", server.result("/encode", b"still here")) == b"still here"


def test_every_route_that_works_has_the_limit(start, expanding):
    server = start(env={"HUFFD_MAX_CPU": "50ms"})
    assert_stopped(server, "/decode?format=counts", bomb(2**32 - 1))
    assert_stopped(server, "/decode", expanding, headers=ZSTD)
    # As zstd, these lines are long enough to earn the time that a fast machine needs for them.
    lines = brotli(b"a line of text\n" * (20 * MIB))
    for path in ("/encode", "/stats", "/train"):
        assert_stopped(server, path, lines, headers={"Content-Encoding": "br"})


def test_bytes_sent_earn_time(start):
    server = start("--max-cpu", "1ms")
    assert server.result("/encode?format=brotli&level=9", noise(2 * MIB))


def test_waiting_is_no_cpu_time(start):
    wire = start("--max-cpu", "100ms").connect()
    wire.send(head("POST", "/encode?format=gzip", "Transfer-Encoding: chunked") + chunk(b"slow"))
    time.sleep(0.3)
    assert gzip.decompress(wire.ask(chunk(b"ly") + chunk(b"")).content) == b"slowly"


def test_indexing_a_large_dictionary_is_not_held_against_a_request(start, tmp_path):
    (tmp_path / "base.dict").write_bytes(log_lines(MIB))
    server = start("--max-cpu", "1ms", "--dictionary-dir", tmp_path)
    assert server.result("/encode?format=zstd&level=15&dictionary=base", log_lines(100))
