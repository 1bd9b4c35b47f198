"""Whether one request can starve the others on its thread."""

import struct
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from loadtest.clients.connection import Connection
from loadtest.clients.verification import RoundTripper, verify
from loadtest.content import Content
from loadtest.measurement import Measurement, percentiles
from loadtest.programs.huffd import Huffd
from loadtest.rig import Rig
from loadtest.sizes import GIB, MIB

PROBE_PAUSE_SECONDS = 0.005
LIMIT_SECONDS = 0.05


def health(rig: Rig) -> None:
    """/healthz on one thread, beside an expansion to 1 GiB, a fast 2 GiB upload and level 9."""
    with Huffd("--threads", "1") as server:
        def expand() -> None:
            six_bytes = Content.of(b"x" + struct.pack("<I", GIB) + b"x")
            with Connection(server.port) as connection:
                verify(connection.post("/decode?format=counts", six_bytes),
                       Content.of(b"x").cut(GIB))

        def round_trip() -> None:
            with RoundTripper(server.port) as tripper:
                tripper.run(rig.inputs.prose.cut(2 * GIB))

        def search(path: str) -> None:
            with Connection(server.port) as connection:
                connection.post(path, rig.inputs.prose.cut(64 * MIB)).read()

        results = {"the expansion": probe_during(expand, server.port),
                   "the round trip": probe_during(round_trip, server.port)}
        for path in ("/encode?level=9", "/encode?level=9&format=gzip", "/stats?level=9"):
            results[path] = probe_during(partial(search, path), server.port)

    rig.report.table([probes.row(f"/healthz during {work}") for work, probes in results.items()])
    for work, probes in results.items():
        slowest = probes.latency_seconds[100]
        rig.report.promise(slowest < LIMIT_SECONDS,
                           f"during {work}, the slowest takes under 50 ms: {1000 * slowest:.1f} ms")


def probe_during(work: Callable[[], None], port: int, body: Content | None = None) -> Measurement:
    """Asks /healthz, or encodes `body`. Each time it connects anew, as a balancer does."""
    latencies = []
    began = time.monotonic()
    with ThreadPoolExecutor(1) as thread:
        working = thread.submit(work)
        while not working.done():
            asked = time.monotonic()
            with Connection(port) as connection:
                (connection.post("/encode", body) if body else connection.get("/healthz")).read()
            latencies.append(time.monotonic() - asked)
            time.sleep(PROBE_PAUSE_SECONDS)
        working.result()
    return Measurement(time.monotonic() - began, len(latencies), errors=0,
                       original_bytes=len(latencies) * body.size if body else 0,
                       latency_seconds=percentiles(latencies))
