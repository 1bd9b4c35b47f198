"""How requests share the pool of coding threads."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from loadtest.clients.connection import FAILURES, Connection
from loadtest.content import Content
from loadtest.programs.huffd import Huffd
from loadtest.programs.process import wait_until
from loadtest.report import Row
from loadtest.rig import Rig
from loadtest.scenarios.health import probe_during
from loadtest.scenarios.load import sized_memory_bytes
from loadtest.sizes import MIB, size_text

UPLOADS = 16
SLOW_PATHS = ["/encode?level=9", "/encode?format=zstd&level=19", "/encode?format=brotli&level=11"]


def cores(rig: Rig) -> None:
    """One upload of 256 MiB at level 9, with one thread and with two."""
    content, budget_bytes = rig.inputs.long_prose.cut(256 * MIB), 32 * MIB
    rows: list[Row] = []
    results, seconds, fits = set(), [], []
    for threads in (1, 2):
        with (Huffd("--threads", threads, "--spool-memory", budget_bytes) as server,
              Connection(server.port) as connection):
            started = time.monotonic()
            results.add(connection.post("/encode?level=9", content).read())
            seconds.append(time.monotonic() - started)
            fits.append(server.peak_memory_bytes() < sized_memory_bytes(budget_bytes, threads, 1))
            rows.append({"--threads": threads, "seconds": f"{seconds[-1]:.2f}",
                         "huffd's CPU, s": f"{server.cpu_seconds():.2f}",
                         "peak memory": size_text(server.peak_memory_bytes())})
    rig.report.table(rows)
    gain = seconds[0] / seconds[1]
    rig.report.promise(gain >= 1.6, f"two threads are at least 1.6 times as fast: {gain:.2f}")
    rig.report.promise(len(results) == 1, "both give the same bytes")
    rig.report.promise(all(fits), "memory stays within the sizing table")


def fairness(rig: Rig) -> None:
    """Short requests beside 16 uploads at level 9, zstd's 19 and brotli's 11, on two threads."""
    for path in SLOW_PATHS:
        with ThreadPoolExecutor(UPLOADS) as threads, Huffd("--threads", 2) as server:
            content = rig.inputs.long_prose.cut(1024 * MIB)
            uploads = [threads.submit(upload, server.port, path, content) for _ in range(UPLOADS)]
            wait_until(lambda: server.metric("huffd_requests_in_flight") == UPLOADS,
                       "all uploads are under way")
            short, medium, probes = (
                probe_during(lambda: time.sleep(rig.seconds), server.port, body)
                for body in (rig.inputs.records.cut(5000), rig.inputs.records.cut(MIB), None))
            outlasted = not any(one.done() for one in uploads)
        rig.report.table([short.row("5 KB at level 3"), medium.row("1 MiB at level 3"),
                          probes.row("/healthz")])
        median, slowest = short.latency_seconds[50], probes.latency_seconds[100]
        rig.report.promise(outlasted and median <= 0.01 and slowest <= 0.05,
                           f"beside {path}, the median of 5 KB is at most 10 ms, and the slowest "
                           f"/healthz 50 ms: {1000 * median:.1f} and {1000 * slowest:.1f} ms")


def upload(port: int, path: str, content: Content) -> None:
    """The server is stopped long before its reply."""
    with Connection(port) as connection, suppress(*FAILURES):
        connection.post(path, content)
