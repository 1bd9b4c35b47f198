"""Verified transfers that move one chunk a step, so that a scenario can slow, hold or drop them."""

from collections.abc import Generator

from loadtest.clients.connection import Connection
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


def advance(transfer: Transfer, steps: int = 1) -> None:
    for _ in range(steps):
        next(transfer, None)


def finish(transfer: Transfer) -> None:
    for _ in transfer:
        pass
