"""zstd and brotli beside their own tools, and conversions between all formats."""

import gzip
import itertools

import pytest

from harness.inputs import FORMATS, KIB, MIB, bomb, log_lines, noise
from harness.server import wait_until
from harness.tools import brotli, skippable_frame, zstd, zstd_header, zstd_run
from harness.wire import assert_problem, chunk, head

ALL = FORMATS + ["zstd", "brotli"]
SHORT = log_lines(40 * KIB) + noise(KIB)
LONG = log_lines(MIB + 200 * KIB) + noise(100 * KIB)


@pytest.mark.parametrize("format, level", [("zstd", 1), ("zstd", 3), ("zstd", 19), ("brotli", 0),
                                           ("brotli", 6), ("brotli", 11)])
def test_the_tools_and_the_server_read_each_other(server, format, level):
    tool, flags = (zstd, [f"-{level}"]) if format == "zstd" else (brotli, ["-q", level])
    # The long input is past what is gathered first, and is quick at the slowest levels too.
    for data in (b"", b"x", SHORT, LONG if level < 10 else SHORT * 30):
        reply = server.post(f"/encode?format={format}&level={level}", data)
        assert reply.headers["Huff-Level"] == str(level)
        assert tool(reply.content, "-d") == data
        assert server.result(f"/decode?format={format}", tool(data, *flags)) == data


def test_zstd_has_its_checksum_and_a_window_that_browsers_take(server):
    frame = server.result("/encode?format=zstd&level=19", bytes(2 * MIB))
    assert frame[4] & 4 and 10 + (frame[5] >> 3) <= 23


def test_levels_and_headers(start):
    server = start("--level", "0")
    for format, level, suffix, media in [("zstd", "3", ".zst", "application/zstd"),
                                         ("brotli", "6", ".br", "application/octet-stream")]:
        reply = server.post(f"/encode/a.js?format={format}", SHORT)
        assert (reply.headers["Huff-Level"], reply.headers["Content-Type"]) == (level, media)
        assert reply.headers["Content-Disposition"].endswith(f'"a.js{suffix}"')
        assert "Content-Encoding" not in reply.headers
        reply = server.post(f"/decode/a.js{suffix}?format={format}", reply.content)
        assert reply.headers["Huff-Format"] == format
        assert reply.headers["Content-Disposition"].endswith('"a.js"')
    for query, words in [("zstd&level=0", "1 to 19"), ("zstd&level=20", "1 to 19"),
                         ("brotli&level=12", "0 to 11"), ("zstd&element=4", "which is for native"),
                         ("counts&level=1", "native, gzip, zstd and brotli")]:
        assert_problem(server.post(f"/encode?format={query}", b""), 400, "bad_parameter", words)


@pytest.mark.parametrize("most, zstd_level", [("0", "1"), ("2", "2")])
def test_max_level_holds_in_both(start, most, zstd_level):
    server = start("--max-level", most)
    assert server.post("/encode?format=zstd", SHORT).headers["Huff-Level"] == zstd_level
    assert server.post("/encode?format=brotli&level=11", SHORT).headers["Huff-Level"] == most
    assert server.post("/stats", SHORT).json()["formats"]["zstd"]["level"] == int(zstd_level)
    assert server.get("/stats").json()["max_level"] == int(most)


@pytest.mark.parametrize("query, level", [("", 3), ("level=0", 1), ("level=9", 9)])
def test_the_analysis_has_the_size_of_zstd(server, query, level):
    shown = server.post(f"/stats?{query}", LONG).json()["formats"]["zstd"]
    assert shown["level"] == level
    assert shown["compressed_bytes"] == len(
        server.result(f"/encode?format=zstd&level={level}", LONG))


def test_reads_every_frame_and_skips_the_skippable_ones(server):
    body = (skippable_frame(b"first", 15) + zstd(b"one ", "--no-check") + skippable_frame(b"")
            + zstd(b"") + zstd(b"two", "--stream-size=3") + skippable_frame(bytes(2 * MIB)))
    assert server.result("/decode", body) == b"one two"


def test_each_fault_has_its_own_error(server):
    frame, stream = zstd(SHORT), brotli(SHORT)
    for query, body, status, code, words in [
        ("", frame[:-1], 422, "truncated", "inside a frame"),
        ("", frame + frame[:5], 422, "truncated", "header"),
        ("", frame[:-1] + bytes([frame[-1] ^ 1]), 422, "corrupt", "checksum"),
        ("", frame + b"junk", 422, "corrupt", f"offset {len(frame)}: bytes that are no zstd"),
        ("", zstd_header(31) + zstd_run(1, True), 413, "too_large", "window of 2147483648"),
        ("", zstd_header(41), 413, "too_large", "window"),
        ("", stream, 422, "unknown_format", "brotli, counts and preorder need"),
        ("format=zstd", gzip.compress(SHORT), 422, "unknown_format", "a gzip file"),
        ("format=brotli", b"", 422, "truncated", "offset 0"),
        ("format=brotli", stream[:-1], 422, "truncated", "last block"),
        ("format=brotli", stream + b"\0", 422, "corrupt", "follow the end"),
        ("format=brotli", b"\xff" * 20, 422, "corrupt", "brotli"),
    ]:
        reply = server.post(f"/decode?{query}", body)
        assert_problem(reply, status, code, words)
        assert "--max-size" not in reply.text


@pytest.mark.parametrize("route", ["/decode?format=", "/encode?from="])
def test_the_limit_counts_what_is_decoded(start, route):
    server = start("--max-size", "64KiB")
    for format, pack in [("zstd", zstd), ("brotli", brotli), ("gzip", gzip.compress)]:
        for make in (bytes, noise):
            assert server.post(route + format, pack(make(64 * KIB))).status_code == 200
            reply = server.post(route + format, pack(make(64 * KIB + 1)))
            assert_problem(reply, 413, "too_large", "--max-size")
    declared = zstd(bytes(MIB), f"--stream-size={MIB}")[:12]
    assert_problem(server.post(route + "zstd", declared), 413, "too_large", "declares")


def test_every_pair_of_formats_converts(server):
    packed = {format: server.result(f"/encode?format={format}", SHORT) for format in ALL}
    for source, target in itertools.product(ALL, ALL):
        reply = server.post(f"/encode?from={source}&format={target}", packed[source])
        assert reply.content == packed[target], (source, target)
        assert reply.headers["Huff-Original-Size"] == str(len(SHORT))
    for format in ALL:
        assert server.result(f"/decode?format={format}", packed[format]) == SHORT


@pytest.mark.parametrize("memory", ["0", "256MiB"])
def test_long_conversions_do_not_depend_on_the_memory_budget(start, server, memory):
    tight = start("--spool-memory", memory)
    body = server.result("/encode?level=3", LONG)
    for source, target in [("auto", "zstd"), ("auto", "brotli"), ("brotli", "native")]:
        body = tight.result(f"/encode?from={source}&format={target}", body)
        assert body == server.result(f"/encode?format={target}", LONG)
    wait_until(lambda: tight.spool_bytes("memory") == tight.spool_bytes("disk") == 0)


def test_a_conversion_counts_twice_and_renames(start):
    server = start()
    reply = server.post("/encode/a.tgz?from=auto&format=zstd", gzip.compress(SHORT))
    assert reply.headers["Content-Disposition"].endswith('"a.tar.zst"')
    formats = server.get("/stats").json()["formats"]
    assert formats["gzip"]["decode"]["original_bytes"] == len(SHORT)
    assert formats["zstd"]["encode"]["compressed_bytes"] == len(reply.content)
    reply = server.post("/encode", {"from": "zstd"}, files={"file": ("b.zst", reply.content)})
    assert reply.headers["Content-Disposition"].endswith('"b.huff"')
    assert_problem(server.post("/encode?from=auto", SHORT), 422, "unknown_format")
    assert_problem(server.post("/encode?from=zip", SHORT), 400, "bad_parameter", "zstd, brotli")


@pytest.mark.memory
def test_a_conversion_of_a_bomb_has_flat_memory(start):
    server = start("--max-size", "100MiB")
    assert len(server.result("/encode?from=counts&format=zstd", bomb(100 * MIB))) < 100 * KIB
    assert server.peak_memory_bytes() < 64 * MIB


@pytest.mark.memory
def test_200_windows_of_128_mib_stay_within_the_memory_budget(start):
    server = start("--spool-memory", "16MiB", "--threads", "2")
    wires = [server.connect() for _ in range(200)]
    for wire in wires:
        wire.send(head("POST", "/encode?format=gzip&level=0", "Content-Encoding: zstd",
                       "Transfer-Encoding: chunked")
                  + chunk(zstd_header(27) + zstd_run(128 * KIB) * 8))
    wait_until(lambda: server.spool_bytes("disk") > 200 * MIB)
    for wire in wires:
        reply = wire.ask(chunk(zstd_run(1, True)) + chunk(b""))
        assert gzip.decompress(reply.content) == b"x" * (MIB + 1)
    assert server.peak_memory_bytes() < (16 + 64 + 200 // 2) * MIB
    wait_until(lambda: server.spool_bytes("memory") == server.spool_bytes("disk") == 0)


def test_a_window_that_fits_neither_budget_is_overloaded(start):
    server = start("--spool-memory", "1MiB", "--spool-disk", "1MiB")
    reply = server.post("/encode", zstd(bytes(8 * MIB)), headers={"Content-Encoding": "zstd"})
    assert_problem(reply, 503, "overloaded", "--spool-disk")
    assert_problem(server.post("/encode?format=zstd&level=9", bytes(2 * MIB)), 503, "overloaded")


@pytest.mark.parametrize("route", ["/decode?format=", "/encode?from="])
def test_a_reply_says_whether_a_checksum_covered_its_input(server, route):
    def verdict(format, body):
        return server.post(route + format, body).headers["Huff-Checksum"]

    for format in FORMATS + ["zstd", "brotli"]:
        encoded = server.post(f"/encode?format={format}", b"data")
        assert "Huff-Checksum" not in encoded.headers
        has_checksum = format in ("native", "gzip", "zstd")
        assert verdict(format, encoded.content) == ("verified" if has_checksum else "none")
    assert verdict("auto", zstd(b"a") + zstd(b"b", "--no-check") + zstd(b"c")) == "none"
