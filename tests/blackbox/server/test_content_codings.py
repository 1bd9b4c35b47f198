"""Bodies in each Content-Encoding. What only gzip has is in test_gzip_uploads.py."""

import gzip

import pytest

from harness.inputs import KIB, MIB, log_lines, noise
from harness.tools import brotli, deflate, skippable_frame, zstd, zstd_header
from harness.wire import assert_problem

DATA = log_lines(MIB) + noise(100 * KIB) + bytes(MIB)
CODINGS = [("gzip", lambda data: gzip.compress(data, 1)), ("zstd", zstd), ("br", brotli),
           ("deflate", deflate), ("Deflate", lambda data: deflate(data, -15))]
each_coding = pytest.mark.parametrize("coding, pack", CODINGS, ids=[name for name, _ in CODINGS])

# About 1 MiB of blocks that hold nothing.
IDLE = {"gzip": gzip.compress(b"")[:10] + b"\0\0\0\xff\xff" * 200_000,
        "deflate": b"\0\0\0\xff\xff" * 200_000,
        "zstd": zstd_header(20) + bytes(3) * 350_000,
        "br": b"\x0c" + b"\x06" * MIB}


def send(server, path, body, coding):
    return server.post(path, body, headers={"Content-Encoding": coding})


@each_coding
def test_routes_see_what_is_inside(server, coding, pack):
    for data in (b"", b"x", DATA):
        encoded = send(server, "/encode", pack(data), coding).content
        assert encoded == server.result("/encode", data)
        assert send(server, "/decode", pack(encoded), coding).content == data
    assert send(server, "/encode?from=zstd", pack(zstd(DATA)), coding).content == encoded


@each_coding
def test_damage_is_blamed_on_the_encoding(server, coding, pack):
    good = pack(b"one two oatmeal")
    for body in [good + b"junk", b"\xff" * 99, *(good[:at] for at in range(len(good)))]:
        assert_problem(send(server, "/encode", body, coding), 400, "bad_request",
                       "Content-Encoding")


@each_coding
def test_the_limit_counts_what_is_inside(start, coding, pack):
    server = start("--max-size", "1KiB")
    assert send(server, "/encode", pack(noise(KIB)), coding).status_code == 200
    for size in (KIB + 1, 4 * MIB):
        reply = send(server, "/encode", pack(bytes(size)), coding)
        assert_problem(reply, 413, "too_large", "--max-size")


@pytest.mark.parametrize("coding", IDLE)
def test_input_that_yields_nothing_is_refused_at_any_depth(server, coding):
    replies = [send(server, "/encode", IDLE[coding], coding)]
    if coding != "deflate":
        format = coding.replace("br", "brotli")
        replies += [send(server, route + format, zstd(IDLE[coding]), "zstd")
                    for route in ("/decode?format=", "/encode?from=")]
    for reply in replies:
        assert_problem(reply, 413, "too_large", "almost nothing")
        assert "--max-size" not in reply.text


@pytest.mark.parametrize("body", [skippable_frame(b"") * 100_000, zstd(b"") * 100_000,
                                  skippable_frame(bytes(MIB)) * 65], ids=["skips", "empty", "long"])
def test_frames_that_yield_nothing_are_refused(server, body):
    assert_problem(send(server, "/decode", zstd(body), "zstd"), 413, "too_large", "almost nothing")


@pytest.mark.parametrize("path, coding, name", [
    ("/encode/a.json.gz", "gzip", "a.json.huff"),
    ("/encode/a.json.ZST?format=gzip", "zstd", "a.json.gz"),
    ("/encode/a.json.br", "br", "a.json.huff"),
    ("/encode/a.tgz", "gzip", "a.tar.huff"),
    ("/encode/a.json.zstd", "zstd", "a.json.huff"),
    ("/encode/a.json", "gzip", "a.json.huff"),
    ("/encode/a.gz", "zstd", "a.gz.huff"),
    ("/decode/a.json.huff.gz", "gzip", "a.json"),
])
def test_the_download_loses_the_suffix_of_the_coding(server, path, coding, name):
    reply = send(server, path, dict(CODINGS)[coding](server.result("/encode", b"{}")), coding)
    assert reply.headers["Content-Disposition"] == f'attachment; filename="{name}"'
