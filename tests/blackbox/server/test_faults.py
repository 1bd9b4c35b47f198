"""Whatever goes wrong, the server goes on serving and gives back what the request held."""

import contextlib
import resource
import time

import pytest

from harness.inputs import MIB, bomb, log_lines, noise
from harness.server import wait_until
from harness.wire import Wire, assert_problem, head, post


@contextlib.contextmanager
def recovering(server):
    """Checks that the server is afterwards as it was before."""
    server.metrics()
    descriptors = server.descriptors()
    yield
    wait_until(lambda: server.spool_bytes("memory") == server.spool_bytes("disk") == 0
               and server.metrics()["huffd_requests_in_flight"] == 0
               and server.metrics()["huffd_connections"] == 1
               and server.descriptors() == descriptors)
    assert server.result("/decode", server.result("/encode", b"still here")) == b"still here"
    assert not list(server.spool_dir.iterdir())


@pytest.mark.parametrize("vanish", [Wire.close, Wire.reset])
@pytest.mark.parametrize("format", ["native", "preorder"])
def test_clients_vanish_mid_upload(start, vanish, format):
    server = start()
    with recovering(server):
        wires = [server.connect() for _ in range(3)]
        for wire, size in zip(wires, (10, MIB, 24 * MIB)):
            wire.send(post(f"/encode?format={format}", noise(size))[:-1])
        wait_until(lambda: server.spool_bytes("disk") > 0
                   and server.metrics()["huffd_requests_in_flight"] == 3)
        for wire in wires:
            vanish(wire)


@pytest.mark.parametrize("size", [7 * MIB, 64 * MIB], ids=["from memory", "from a file"])
@pytest.mark.parametrize("reads_first", [True, False])
def test_clients_vanish_mid_download(start, size, reads_first):
    server = start()
    with recovering(server):
        with server.connect() as wire:
            wire.send(post("/decode?format=counts", bomb(size)))
            if reads_first:
                assert wire.read_head().status_code == 200
        wait_until(lambda: "error=client_gone" in server.log())


@pytest.mark.parametrize("format", ["native", "counts"])
def test_the_disk_refuses_a_write(start, format):
    server = start("--spool-memory", "1MiB", launcher=["prlimit", f"--fsize={2 * MIB}"])
    with recovering(server), server.connect() as wire:
        reply = wire.ask(post(f"/encode?format={format}", noise(4 * MIB)))
        assert_problem(reply, 507, "spool_failed", "File too large")
    assert " error POST /encode 507 " in server.log()


def test_the_spool_folder_disappears(start):
    server = start("--spool-memory", "0")
    with recovering(server):
        server.spool_dir.rmdir()
        assert_problem(server.post("/encode", b"x"), 507, "spool_failed", "--spool-dir")
        server.spool_dir.mkdir()


def test_descriptors_run_out(start):
    server = start("--spool-memory", "0")
    with recovering(server):
        limits = resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE)
        resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE,
                         (server.descriptors() + 5, limits[1]))
        wires = [server.connect() for _ in range(20)]
        wait_until(lambda: "cannot accept" in server.log())
        assert_problem(wires[0].ask(post("/encode", b"x")), 503, "overloaded", "open files")

        busy_before = server.cpu_seconds()
        time.sleep(0.5)
        assert server.cpu_seconds() - busy_before < 0.1, "accept spins"
        for wire in wires[:-1]:
            wire.close()
        assert wires[-1].ask(head("GET", "/healthz")).status_code == 200
        wires[-1].close()


def test_kill_leaves_no_file(start):
    server = start()
    server.connect().send(post("/encode", noise(24 * MIB))[:-1])
    wait_until(lambda: server.spool_bytes("disk") > 0)
    server.process.kill()
    server.process.wait()
    assert not list(server.spool_dir.iterdir())


def test_a_balancers_checks_leave_no_trace(start):
    server = start()
    with recovering(server):
        for vanish in (Wire.close, Wire.reset) * 10:
            vanish(server.connect())
            probe = server.connect()
            probe.send(head("GET", "/readyz", version="1.0"))
            vanish(probe)
    after_greeting = server.log().splitlines()[1:]
    assert [line for line in after_greeting if " POST " not in line] == []


@pytest.mark.memory
@pytest.mark.parametrize("query", ["format=brotli&level=9", "format=brotli&level=11",
                                   "format=zstd&level=19", "level=9"])
def test_a_failed_allocation_is_a_503(start, query):
    server = start("--threads", "1", env={"MALLOC_ARENA_MAX": "1"})
    with recovering(server):
        limits = resource.prlimit(server.process.pid, resource.RLIMIT_AS)
        mapped = int(server.metrics()["process_virtual_memory_bytes"])
        resource.prlimit(server.process.pid, resource.RLIMIT_AS, (mapped + 8 * MIB, limits[1]))
        with server.connect() as wire:
            reply = wire.ask(post(f"/encode?{query}", log_lines(9 * MIB)))
        resource.prlimit(server.process.pid, resource.RLIMIT_AS, limits)
        assert_problem(reply, 503, "overloaded", "out of memory")
