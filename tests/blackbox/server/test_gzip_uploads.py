"""Bodies with Content-Encoding: gzip."""

import gzip

import pytest
import requests

from harness.inputs import KIB, MIB, log_lines, noise
from harness.wire import assert_problem, head

DATA = log_lines(2 * MIB) + noise(100 * KIB)
GZIP = {"Content-Encoding": "gzip"}


def test_curl_streams_one(server):
    encoded = server.curl("/encode", "-T", "-", "-H", "Content-Encoding: gzip",
                          stdin=gzip.compress(DATA, 1))
    assert encoded == server.result("/encode", DATA)


@pytest.mark.parametrize("coding", ["gzip", "X-Gzip", "identity, gzip"])
def test_every_route_sees_what_is_inside(server, coding):
    def send(path, data):
        return server.post(path, gzip.compress(data, 1), headers={"Content-Encoding": coding})

    reply = send("/encode?format=gzip", DATA)
    assert reply.headers["Huff-Original-Size"] == str(len(DATA))
    assert send("/decode", reply.content).content == DATA
    assert send("/stats", DATA).json()["original_bytes"] == len(DATA)
    assert send("/encode", b"").content == server.result("/encode", b"")


def test_members_join(server):
    body = gzip.compress(b"one ") + gzip.compress(b"two")
    reply = server.post("/encode", body, headers=GZIP)
    assert reply.content == server.result("/encode", b"one two")


def test_a_form_may_be_inside(server):
    form = requests.Request("POST", server.url, data={"format": "gzip"},
                            files={"file": DATA}).prepare()
    reply = server.post("/encode", gzip.compress(form.body, 1),
                        headers=GZIP | {"Content-Type": form.headers["Content-Type"]})
    assert gzip.decompress(reply.content) == DATA


def test_damage_is_blamed_on_the_encoding(server):
    good = gzip.compress(b"one two oatmeal")
    wrong_checksum = good[:-8] + bytes(4) + good[-4:]
    native = server.result("/encode", b"data")
    for body in [wrong_checksum, good + b"junk", native, *(good[:at] for at in range(len(good)))]:
        reply = server.post("/encode", body, headers=GZIP)
        assert_problem(reply, 400, "bad_request", "Content-Encoding")


def test_the_limit_counts_what_is_inside(start):
    server = start("--max-size", "1KiB")
    for make in (bytes, noise):
        assert server.post("/encode", gzip.compress(make(KIB)), headers=GZIP).status_code == 200
        reply = server.post("/encode", gzip.compress(make(KIB + 1)), headers=GZIP)
        assert_problem(reply, 413, "too_large", "--max-size")


def test_a_body_that_never_yields_anything_is_limited_too(start):
    server = start("--max-size", "1KiB")
    empty_members = iter([gzip.compress(b"") * 1000] * 50)
    assert_problem(server.post("/encode", empty_members, headers=GZIP), 413, "too_large")


@pytest.mark.memory
@pytest.mark.parametrize("path", ["/encode", "/stats", "/encode?format=counts"])
def test_a_bomb_is_refused_at_the_limit_and_in_flat_memory(start, path):
    server = start("--max-size", "100MiB")
    member = gzip.compress(bytes(16 * MIB))
    wire = server.connect()
    # 16 GiB are announced, of which only enough to pass the limit is ever sent.
    wire.send(head("POST", path, "Content-Encoding: gzip", f"Content-Length: {1024 * len(member)}"))
    assert_problem(wire.ask(7 * member), 413, "too_large", "--max-size")
    assert server.peak_memory_bytes() < 64 * MIB
