"""What the coding threads and --max-level may and may not change. loadtest/ has the timings."""

import json
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness.inputs import KIB, MIB, log_lines
from harness.server import wait_until
from harness.wire import assert_problem, chunk, head, post

DATA = log_lines(MIB) * 13 + b"end"


@pytest.mark.parametrize("level", [0, 1, 3])
def test_threads_and_rivals_change_no_byte(start, level):
    path = f"/encode?level={level}"
    expected = start("--threads", "1").result(path, DATA)
    server = start("--threads", "3")

    def round_trip(_):
        wire = server.connect()
        assert wire.ask(post(path, DATA)).content == expected
        assert wire.ask(post("/decode", expected)).content == DATA

    round_trip("alone")
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(round_trip, range(4)))


def test_a_body_of_unknown_length_outgrows_each_thread(server):
    data = DATA[:MIB]
    wire = server.connect()
    wire.send(head("POST", "/encode?level=9", "Transfer-Encoding: chunked"))
    for offset in range(0, len(data), 8 * KIB):
        wire.send(chunk(data[offset:offset + 8 * KIB]))
    assert wire.ask(chunk(b"")).content == server.result("/encode?level=9", data)


def test_damage_among_segments_under_way_is_an_error_that_leaves_nothing(start):
    server = start("--threads", "3")
    encoded = bytearray(server.result("/encode?level=3", DATA))
    encoded[len(encoded) // 3] ^= 1
    assert_problem(server.post("/decode", bytes(encoded)), 422, "corrupt")
    wait_until(lambda: server.spool_bytes("memory") == server.spool_bytes("disk") == 0)


def test_a_stop_with_segments_under_way_is_clean(start):
    server = start("--threads", "2", "--drain-timeout", "0s")
    for _ in range(4):
        server.connect().send(post("/encode?level=9", DATA[:2 * MIB]))
    assert server.drain() == 0


def test_a_request_starts_no_thread(start):
    server = start("--threads", "2")
    server.metrics()
    threads = set(os.listdir(f"/proc/{server.process.pid}/task"))
    server.connect().send(post("/encode?level=3", DATA)[:-1])
    assert set(os.listdir(f"/proc/{server.process.pid}/task")) == threads


@pytest.mark.parametrize("query, level", [
    ("", 2), ("level=1", 1), ("level=3", 2), ("format=gzip&level=9", 2)])
def test_max_level_lowers_a_level_and_says_so(start, server, query, level):
    capped = start("--level", "5", env={"HUFFD_MAX_LEVEL": "2"})
    data, fields = DATA[:100 * KIB], dict(part.split("=") for part in query.split("&") if part)
    expected = server.post("/encode", data, params=fields | {"level": level}).content
    for reply in (capped.post(f"/encode?{query}", data),
                  capped.post("/encode", fields, files={"file": data})):
        assert (reply.headers["Huff-Level"], reply.content) == (str(level), expected)


def test_max_level_holds_for_analyses_and_excuses_no_bad_level(start):
    capped = start("--max-level", "0")
    assert capped.post("/stats?level=9", b"x").headers["Huff-Level"] == "0"
    assert_problem(capped.post("/encode?level=10", b"x"), 400, "bad_parameter")


def test_the_log_shows_the_level_that_was_used(start):
    capped = start("--max-level", "2", "--log-format", "json")
    capped.result("/encode?level=9", b"x")
    wait_until(lambda: capped.log().count("\n") == 2)
    greeting, line = map(json.loads, capped.log().splitlines())
    assert "max_level=2" in greeting["message"]
    assert (line["level"], line["coding_level"]) == ("info", 2)


@pytest.mark.memory
def test_an_idle_server_gives_its_working_memory_back(start):
    server = start("--threads", "2")
    before = server.memory_bytes()
    for level in (9, 3):
        assert server.result("/decode", server.result(f"/encode?level={level}", DATA)) == DATA
    assert server.peak_memory_bytes() > before + 40 * MIB
    wait_until(lambda: server.memory_bytes() < before + 24 * MIB)
