"""Verified transfers that move one chunk a step, so that a scenario can slow, hold or drop them."""

import math
import time
from collections.abc import Generator

from loadtest.clients.connection import FAILURES, Connection
from loadtest.clients.verification import Sample, verify, verify_stepwise

Transfer = Generator[None, None, None]


def upload(port: int, sample: Sample, chunk_bytes: int) -> Transfer:
    with Connection(port) as connection:
        connection.begin_post("/encode", sample.original.size)
        for chunk in sample.original.chunks(chunk_bytes):
            connection.send([chunk])
            yield
        verify(connection.reply(), sample.encoded)


def download(port: int, sample: Sample, chunk_bytes: int) -> Transfer:
    with Connection(port) as connection:
        reply = connection.post("/decode", sample.encoded)
        yield from verify_stepwise(reply, sample.original, chunk_bytes)


def pace(transfer: Transfer, steps_per_second: float, seconds: float = math.inf) -> Transfer:
    """Holds `transfer` to a steady rate for `seconds`, and then lets it run."""
    started = time.monotonic()
    for step, _ in enumerate(transfer):
        if (due := step / steps_per_second) < seconds:
            time.sleep(max(0, started + due - time.monotonic()))
        yield


def advance(transfer: Transfer, steps: int = 1) -> None:
    for _ in range(steps):
        next(transfer, None)


def finish(transfer: Transfer) -> None:
    for _ in transfer:
        pass


def fails(transfer: Transfer) -> bool:
    """A wrong body that passes for a success is no failure in this sense, and raises."""
    try:
        finish(transfer)
    except FAILURES:
        return True
    return False
