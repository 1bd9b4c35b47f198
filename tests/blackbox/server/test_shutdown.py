"""SIGTERM and SIGINT."""

import signal
import subprocess
import time

import pytest

from harness.inputs import KIB, MIB, bomb, noise
from harness.server import wait_until
from harness.wire import PATIENCE, assert_problem, head, post

REQUEST = post("/encode", noise(MIB))


def begin_upload(server):
    wire = server.connect()
    wire.send(REQUEST[:-1])
    wait_until(lambda: server.metrics()["huffd_requests_in_flight"] > 0)
    return wire


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_requests_under_way_finish_and_idle_connections_close(start, stop):
    server = start("--threads", "2", "--drain-timeout", "5m")
    upload, idle, download = begin_upload(server), server.connect(), server.connect()
    assert idle.ask(head("GET", "/readyz")).status_code == 200
    download.send(post("/decode?format=counts", bomb(32 * MIB)))
    assert download.read_head().status_code == 200

    server.process.send_signal(stop)
    assert idle.ends()
    assert not server.is_listening()
    reply = upload.ask(REQUEST[-1:])
    assert (reply.status_code, reply.headers["Connection"]) == (200, "close")
    upload.close()
    assert download.input.read() == b"x" * 32 * MIB
    assert server.process.wait(PATIENCE) == 0


@pytest.mark.parametrize("fields", [[], ["Connection: close"]], ids=["keep-alive", "close"])
def test_the_drain_waits_until_a_reply_has_left_the_kernel(start, fields):
    server = start("--drain-timeout", "5m")
    wire = server.connect(receive_buffer=4 * KIB)
    wire.send(post("/decode?format=counts", bomb(256 * KIB), *fields))
    # The line says that the kernel has taken all of the reply.
    wait_until(lambda: "POST /decode 200" in server.log())
    server.process.terminate()
    with pytest.raises(subprocess.TimeoutExpired):
        server.process.wait(3)  # Longer than a closing connection lingers.
    assert wire.read_reply().content == b"x" * 256 * KIB
    assert server.process.wait(PATIENCE) == 0


@pytest.mark.parametrize("flag", ["--drain-timeout", "--io-timeout", None])
def test_the_drain_gives_up_on_a_reader_that_stops_or_vanishes(start, flag):
    limits = {"--drain-timeout": "5m", "--io-timeout": "5m"} | ({flag: "500ms"} if flag else {})
    server = start(*(f"{name}={value}" for name, value in limits.items()))
    wire = server.connect(receive_buffer=4 * KIB)
    wire.send(post("/decode?format=counts", bomb(256 * KIB)))
    assert wire.read_head().status_code == 200
    server.process.terminate()
    if not flag:
        wait_until(lambda: not server.is_listening())
        time.sleep(0.5)
        wire.reset()
    assert server.process.wait(PATIENCE) == 0


def test_serving_goes_on_during_the_delay_and_a_second_signal_ends_it(start):
    server = start("--drain-delay", "5m")
    begin_upload(server)
    server.process.terminate()
    wait_until(lambda: server.get("/readyz").status_code != 200)
    assert_problem(server.get("/readyz"), 503, "overloaded", "shutting down")
    assert server.get("/healthz").status_code == 200
    assert server.post("/encode", b"x").status_code == 200
    server.process.terminate()
    assert server.process.wait(PATIENCE) == 0


def test_the_drain_timeout_cuts_off_what_is_left(start):
    server = start("--drain-delay", "100ms", "--drain-timeout", "400ms", "--io-timeout", "5m")
    upload = begin_upload(server)
    server.process.terminate()
    assert server.process.wait(PATIENCE) == 0
    assert upload.ends()
    assert "--drain-timeout" in server.log()


def test_a_new_server_takes_the_port_at_once(start):
    first = start()
    assert first.get("/healthz", headers={"Connection": "close"}).status_code == 200
    first.process.terminate()
    assert first.process.wait(PATIENCE) == 0
    assert start("--port", first.address[1]).get("/healthz").status_code == 200
