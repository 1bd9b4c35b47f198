"""Clients that make round trips in the background while a scenario loads the server."""

from __future__ import annotations

import random
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from loadtest.clients.connection import FAILURES
from loadtest.clients.verification import RoundTripper, WrongBytes
from loadtest.content import Content
from loadtest.measurement import Measurement, percentiles
from loadtest.sizes import MIB

FORMATS = ("native", "gzip", "postorder", "preorder", "counts")
# Leaves most of the CPU to the load that is being measured.
PAUSE_SECONDS = 0.01


@dataclass(frozen=True)
class Trip:
    started: float
    ended: float
    size_bytes: int
    error: Exception | None


class Verifiers:
    """Each trip has a random format, content and size. Every order of magnitude is as likely."""

    def __init__(self, port: int, contents: Sequence[Content], clients: int = 1,
                 max_bytes: int = MIB) -> None:
        self.trips: list[Trip] = []
        self._port = port
        self._contents = contents
        self._clients = clients
        self._max_bytes = max_bytes
        self._stopping = threading.Event()
        self._threads = ThreadPoolExecutor(clients)

    def __enter__(self) -> Verifiers:
        self._started = time.monotonic()
        self._runs = [self._threads.submit(self._run, seed) for seed in range(self._clients)]
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._threads.shutdown()
        self._seconds = time.monotonic() - self._started
        for run in self._runs:
            run.result()

    def wrong(self) -> list[Trip]:
        return [trip for trip in self.trips if isinstance(trip.error, WrongBytes)]

    def failed(self) -> list[Trip]:
        return [trip for trip in self.trips if isinstance(trip.error, FAILURES)]

    def measurement(self) -> Measurement:
        """Counts a round trip as one request."""
        good = [trip for trip in self.trips if trip.error is None]
        return Measurement(self._seconds, len(self.trips), len(self.trips) - len(good),
                           sum(trip.size_bytes for trip in good),
                           percentiles([trip.ended - trip.started for trip in good]))

    def _run(self, seed: int) -> None:
        generator = random.Random(seed)
        with RoundTripper(self._port) as tripper:
            while not self._stopping.wait(PAUSE_SECONDS):
                whole = generator.choice(self._contents)
                content = whole.cut(int(self._max_bytes ** generator.random()),
                                    skip=generator.randrange(whole.period))
                started = time.monotonic()
                error: Exception | None = None
                try:
                    tripper.run(content, generator.choice(FORMATS))
                except (WrongBytes, *FAILURES) as caught:
                    error = caught
                    tripper.close()
                self.trips.append(Trip(started, time.monotonic(), content.size, error))
