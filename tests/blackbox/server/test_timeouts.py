"""Slow clients lose their connection, and steady ones keep it."""

import time

import pytest

from harness.inputs import KIB, MIB, bomb, noise
from harness.server import wait_until
from harness.wire import assert_problem, head, post


def dribble(wire):
    """Sends a byte now and then until the server answers."""
    wait_until(lambda: wire.send(b"x") or wire.has_news(within=0.05))


def test_a_dribbled_header_gets_408(start):
    wire = start("--header-timeout", "300ms").connect()
    assert wire.ask(head("GET", "/healthz")).status_code == 200
    wire.send(b"GET /healthz HTTP/1.1\r\nSlow: ")
    dribble(wire)
    assert_problem(wire.read_reply(), 408, "timeout", "--header-timeout")
    assert wire.ends()


def test_the_header_timeout_starts_at_the_first_byte(start):
    wire = start("--header-timeout", "200ms").connect()
    assert wire.ask(post("/encode", b"x") + b"\r\n").status_code == 200
    assert not wire.has_news(within=0.5)
    assert wire.ask(head("GET", "/healthz")).status_code == 200


@pytest.mark.parametrize("go_on", [dribble, lambda wire: None], ids=["dribbled", "stalled"])
def test_a_slow_body_gets_408(start, go_on):
    wire = start("--io-timeout", "300ms").connect()
    wire.send(post("/encode", noise(MIB))[:100 * KIB])
    go_on(wire)
    assert_problem(wire.read_reply(), 408, "timeout", "--io-timeout")


def test_a_steady_upload_outlasts_every_timeout(start):
    wire = start("--io-timeout", "1s", "--header-timeout", "1s", "--idle-timeout", "1s").connect()
    wire.send(head("POST", "/encode", f"Content-Length: {20 * KIB}"))
    for _ in range(20):
        time.sleep(0.1)
        wire.send(noise(KIB))
    assert wire.read_reply().status_code == 200


def test_a_steady_download_outlasts_the_timeout(start):
    wire = start("--io-timeout", "1s").connect(receive_buffer=4 * KIB)
    wire.send(post("/decode?format=counts", bomb(12 * MIB)))
    assert wire.read_head().status_code == 200
    # Far too little to make the server's socket writable again.
    for _ in range(25):
        time.sleep(0.1)
        assert wire.input.read(8 * KIB) == b"x" * 8 * KIB
    assert len(wire.input.read(12 * MIB - 200 * KIB)) == 12 * MIB - 200 * KIB


def test_a_stalled_download_is_cut_off(start):
    server = start("--io-timeout", "300ms")
    wire = server.connect()
    wire.send(post("/decode?format=counts", bomb(64 * MIB)))
    assert wire.read_head().status_code == 200
    wait_until(lambda: server.spool_bytes("disk") == 0)
    with pytest.raises(ConnectionResetError):
        wire.input.read(64 * MIB)


def test_an_idle_connection_is_closed_without_a_word(start):
    server = start("--idle-timeout", "300ms")
    used, unused = server.connect(), server.connect()
    assert used.ask(head("GET", "/healthz")).status_code == 200
    assert used.ends() and unused.ends()
