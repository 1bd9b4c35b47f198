"""/encode and /decode: formats, options, reply headers and damaged input."""

import base64
import gzip
import lzma
import random
import re
from urllib.parse import unquote

import pytest

from harness.inputs import FORMATS, KIB, MIB, log_lines, noise, skewed
from harness.wire import assert_problem

# Around the connection's buffer, a block, a read, and a request's share of memory.
SIZES = [0, 1, 2, 4 * KIB, 64 * KIB - 1, 64 * KIB, 256 * KIB + 1, 9 * MIB + 3]


def assert_describes(reply, format, original, compressed):
    assert reply.status_code == 200
    assert reply.headers["Huff-Format"] == format
    assert reply.headers["Huff-Original-Size"] == str(len(original))
    assert reply.headers["Huff-Compressed-Size"] == str(len(compressed))
    assert reply.headers["Content-Length"] == str(len(reply.content))
    assert "Content-Encoding" not in reply.headers
    if original:
        saving = f"{100 * (1 - len(compressed) / len(original)):z.2f}"
        assert reply.headers["Huff-Space-Saving"] == saving
    else:
        assert "Huff-Space-Saving" not in reply.headers


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("make", [skewed, noise])
def test_round_trips_with_true_headers(server, format, make):
    for size in SIZES:
        data = make(size, seed=size)
        encoded = server.post(f"/encode?format={format}", data)
        decoded = server.post(f"/decode?format={format}", encoded.content)
        assert_describes(encoded, format, data, encoded.content)
        assert_describes(decoded, format, data, encoded.content)
        assert decoded.content == data
        assert encoded.headers["Content-Type"] == (
            "application/gzip" if format == "gzip" else "application/octet-stream")
        assert decoded.headers["Content-Type"] == "application/octet-stream"


def test_round_trips_the_corpus(server, test_data):
    files = list((test_data / "corpus").iterdir())
    assert files
    for file in files:
        encoded = server.curl("/encode", "-T", file)
        assert server.curl("/decode", "-T", "-", stdin=encoded) == file.read_bytes(), file


@pytest.mark.parametrize("format", ["native", "gzip", "postorder"])
def test_recognises_formats_by_magic(server, format):
    reply = server.post("/decode", server.result(f"/encode?format={format}", b"one two oatmeal"))
    assert (reply.headers["Huff-Format"], reply.content) == (format, b"one two oatmeal")


def test_exchanges_gzip_with_python(server):
    data = skewed(300 * KIB)
    assert gzip.decompress(server.result("/encode?format=gzip", data)) == data
    assert server.result("/decode", gzip.compress(data, 1) + gzip.compress(b"!")) == data + b"!"


def test_passes_options_on_whatever_their_case(server):
    assert server.result("/encode?format=PostOrder&magic=DEADBEEF", b"x")[:4] == b"\xef\xbe\xad\xde"
    pairs = bytearray(noise(64 * KIB))
    pairs[::2] = bytes(32 * KIB)
    sizes = [len(server.result(f"/encode?element={size}", bytes(pairs))) for size in (1, 2)]
    assert sizes[1] < 0.9 * sizes[0]


@pytest.mark.parametrize("target, mentions", [
    ("/encode?format=zip", "postorder"),
    ("/encode?format=", "native"),
    ("/encode?format=%FF%00", "native"),
    ("/encode?element=65", "auto"),
    ("/encode?format=postorder&magic=1", "deadbeef"),
    ("/encode?format=gzip&element=2", "element"),
    ("/encode?magic=deadbeef", "magic"),
    ("/encode?speed=9", "format, element, magic, level"),
    ("/encode?level=10", "0 to 9"),
    ("/encode?level=-1", "0 to 9"),
    ("/encode?format=counts&level=0", "level"),
    ("/encode?format=gzip&format=native", "twice"),
    ("/decode?element=2", "format"),
    ("/stats?format=gzip", "level"),
    ("/stats?level=x", "0 to 9"),
])
def test_refuses_bad_parameters_and_lists_the_valid_ones(server, target, mentions):
    assert_problem(server.post(target, b"data"), 400, "bad_parameter", mentions)


@pytest.mark.parametrize("body, mentions", [
    (b"plain words", "format="),
    (lzma.compress(b"data"), "xz"),
    (base64.b64encode(noise(300)), "base64"),
], ids=["text", "xz", "base64"])
def test_says_what_an_unknown_body_looks_like(server, body, mentions):
    assert_problem(server.post("/decode", body), 422, "unknown_format", mentions)


def test_refuses_every_cut_and_flipped_bit_of_a_native_stream(server):
    good = server.result("/encode", skewed(300))
    for at in range(len(good)):
        flipped = good[:at] + bytes([good[at] ^ 1 << at % 8]) + good[at + 1:]
        assert server.post("/decode", flipped).status_code == 422, at
        assert_problem(server.post("/decode?format=native", good[:at]), 422, "truncated")


def test_sends_nothing_of_a_large_result_that_is_damaged_at_its_end(server):
    damaged = bytearray(server.result("/encode", noise(10 * MIB)))
    damaged[-100] ^= 1
    assert_problem(server.post("/decode", bytes(damaged)), 422, "corrupt")


@pytest.mark.parametrize("target, expected", [
    ("/encode", None),
    ("/encode/", None),
    ("/encode/a%20b.txt", 'attachment; filename="a b.txt.huff"'),
    ("/encode/a.txt?format=gzip", 'attachment; filename="a.txt.gz"'),
    ("/decode/a.txt.huff", 'attachment; filename="a.txt"'),
    ("/encode/..%2F..%2Fetc%2Fx", 'attachment; filename="x.huff"'),
    ("/encode/a%0D%0ASet-Cookie:x", 'attachment; filename="a__Set-Cookie:x.huff"'),
    ("/encode/%C3%A9", "attachment; filename=\"%C3%A9.huff\"; filename*=UTF-8''%C3%A9.huff"),
])
def test_names_the_download(server, target, expected):
    reply = server.post(target, server.result("/encode", b"data"))
    assert (reply.status_code, reply.headers.get("Content-Disposition")) == (200, expected)


def test_curl_saves_different_names_apart(server, tmp_path):
    long = "я" * 120
    names = ["отчёт.txt", "смета.txt", 'a"b', "a%22b", "a_b", f"{long}1.txt", f"{long}2.txt",
             "x" * 254 + "1", "x" * 254 + "2"]
    saved = tmp_path / "saved"
    saved.mkdir()
    for name in names:
        (tmp_path / name).write_text(name)
        server.curl("/encode/?format=gzip", "-T", tmp_path / name, "-OJ", "--output-dir", saved)
    contents = {file.name: gzip.decompress(file.read_bytes()).decode() for file in saved.iterdir()}
    assert sorted(contents.values()) == sorted(names)
    assert all(name.endswith(".gz") for name in contents)


@pytest.mark.parametrize("name", ["я" * 200 + ".txt", "x" + "\N{SNOWMAN}" * 99 + ".txt"])
def test_a_long_name_keeps_whole_characters_and_its_extension(server, name):
    disposition = server.post(f"/encode/{name}", b"x").headers["Content-Disposition"]
    saved = unquote(disposition.split("UTF-8''")[1], errors="strict")
    assert len(saved.encode()) <= 255 and saved.endswith(".txt.huff")
    assert name.startswith(saved.split("~")[0])


@pytest.mark.parametrize("format", ["native", "gzip"])
def test_each_level_round_trips_and_is_named_in_the_reply(server, format):
    data = log_lines(3 * MIB)
    for level in range(10):
        reply = server.post(f"/encode?format={format}&level={level}", data)
        assert reply.headers["Huff-Level"] == str(level)
        assert server.result("/decode", reply.content) == data


def test_the_servers_level_holds_where_a_request_names_none(server, start):
    data = log_lines(100 * KIB)
    assert server.post("/encode", data).headers["Huff-Level"] == "3"
    cautious = start(env={"HUFFD_LEVEL": "0"})
    reply = cautious.post("/encode", data)
    assert reply.headers["Huff-Level"] == "0"
    assert reply.content == server.result("/encode?level=0", data)
    assert cautious.result("/encode?level=3", data) == server.result("/encode?level=3", data)
    assert "Huff-Level" not in cautious.post("/encode?format=counts", data).headers


@pytest.mark.parametrize("element", [3, 12, 64])
def test_records_of_any_size_need_a_level_above_0(server, element):
    data = log_lines(100 * KIB)
    assert server.result("/decode", server.result(f"/encode?element={element}", data)) == data
    reply = server.post(f"/encode?element={element}&level=0", data)
    assert_problem(reply, 400, "bad_parameter", "element")


@pytest.mark.parametrize("level", [1, 9])
def test_damage_anywhere_gets_a_422_that_names_the_cause(server, level):
    data = log_lines(MIB + 9 * KIB) + noise(KIB)
    good = server.result(f"/encode?level={level}", data)
    generator = random.Random(level)
    for at in [*range(5, 40), *generator.sample(range(40, len(good)), 60), len(good) - 1]:
        flipped = good[:at] + bytes([good[at] ^ 1 << at % 8]) + good[at + 1:]
        reply = server.post("/decode", flipped)
        assert reply.status_code == 422, at
        assert reply.json()["code"] in ("corrupt", "truncated", "unsupported_version")
        assert re.search(r"offset \d", reply.json()["detail"]), reply.text
        assert_problem(server.post("/decode", good[:at]), 422, "truncated")
    assert server.result("/decode", good) == data
