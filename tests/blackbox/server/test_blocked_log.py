"""Whatever happens to standard error, the server goes on serving."""

import contextlib
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness.inputs import MIB
from harness.server import wait_until
from harness.wire import PATIENCE, Wire, head
from loadtest.programs.huffd import Huffd

DROPPED = "huffd_log_lines_dropped_total"
BATCH = 100


@contextlib.contextmanager
def logging_to_a_pipe(blocking=True):
    reading, writing = os.pipe()
    os.set_blocking(writing, blocking)
    server = Huffd("--log-level", "info", "--threads", "2")
    server.stderr = writing
    with open(reading, "rb") as log, server:
        os.close(writing)
        yield server, log


def send_requests(server, count):
    with Wire(("127.0.0.1", server.port)) as wire:
        for _ in range(count // BATCH):
            wire.send(BATCH * head("POST", "/encode"))
            assert all(wire.read_reply().status_code == 200 for _ in range(BATCH))


@pytest.mark.memory
def test_100_000_requests_succeed_in_flat_memory_while_nobody_reads():
    with logging_to_a_pipe() as (server, _):
        send_requests(server, 20_000)
        before = server.memory_bytes()
        send_requests(server, 80_000)
        assert server.memory_bytes() - before < 2 * MIB
        assert server.metric(DROPPED) > 80_000
        assert server.drain() == 0


@pytest.mark.parametrize("blocking", [True, False])
def test_each_line_is_either_written_whole_or_counted(blocking):
    with ThreadPoolExecutor(1) as reader, logging_to_a_pipe(blocking) as (server, log):
        send_requests(server, 20_000)
        # A line follows its reply, so the last is in once its connection has ended.
        wait_until(lambda: server.metric("huffd_connections") == 1)
        dropped = server.metric(DROPPED)
        text = reader.submit(log.read)
        server.child.terminate()
        lines = [line for line in text.result(PATIENCE).splitlines() if b"POST" in line]
    assert dropped > 0 and len(lines) + dropped == 20_000
    assert all(line.count(b" info POST /encode 200 ") == 1 for line in lines)


def test_a_reader_that_keeps_up_loses_no_line_not_even_the_last():
    with ThreadPoolExecutor(1) as reader, logging_to_a_pipe() as (server, log):
        text = reader.submit(log.read)
        send_requests(server, 5000)
        assert server.drain() == 0
        assert text.result(PATIENCE).count(b" POST /encode 200 ") == 5000
        assert text.result(PATIENCE).endswith(b" stopped\n")


def test_lines_are_counted_once_the_reader_has_gone():
    with logging_to_a_pipe() as (server, log):
        log.close()
        send_requests(server, BATCH)
        wait_until(lambda: server.metric(DROPPED) >= BATCH)
        assert server.drain() == 0
