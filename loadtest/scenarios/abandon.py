"""How soon work ends once its client has gone."""

import gzip
import struct
import time

from loadtest.clients.connection import Connection, get
from loadtest.content import Content
from loadtest.programs.huffd import Huffd, samples_of
from loadtest.programs.process import wait_until
from loadtest.report import Row
from loadtest.rig import Rig
from loadtest.sizes import GIB, MIB

HEAD_START_SECONDS = 0.1
GRACE_SECONDS = 0.1
SEGMENT_BYTES = 8 * MIB


def abandon(rig: Rig) -> None:
    """Clients send long work, and reset their connections a tenth of a second later."""
    prose = rig.inputs.long_prose
    rows: list[Row] = []
    late = []
    with Huffd("--threads", 2) as server, Connection(server.port) as connection:
        zeros = Content.of(connection.post("/encode?level=3", Content.of(b"\0").cut(GIB)).read())
        started, cpu_before = time.monotonic(), server.cpu_seconds()
        connection.post("/encode?level=9", prose.cut(SEGMENT_BYTES)).read()
        segment_seconds = time.monotonic() - started
        print(f"One segment at level 9 takes {server.cpu_seconds() - cpu_before:.2f} s of CPU.\n")
        successes = server.metric("huffd_operations_total")

        packed = Content.of(gzip.compress(bytes(prose.cut(3 * SEGMENT_BYTES)), 1))
        cases = [("/decode", zeros, 0),
                 ("/decode?format=counts", Content.of(b"x" + struct.pack("<I", GIB) + b"x"), 0),
                 ("/encode?from=native&format=gzip", zeros, 0),
                 ("/encode?from=gzip&level=9", packed, segment_seconds),
                 ("/encode?level=9", prose.cut(4 * SEGMENT_BYTES), segment_seconds),
                 ("/stats?level=9", prose.cut(2 * SEGMENT_BYTES), segment_seconds),
                 ("/train", rig.inputs.records.cut(4 * SEGMENT_BYTES), segment_seconds),
                 ("/encode?format=zstd&level=19", prose.cut(2 * MIB), segment_seconds),
                 ("/encode?format=brotli&level=11", prose.cut(MIB), segment_seconds)]
        idle_descriptors = server.descriptors()
        for path, body, step_seconds in cases:
            seconds, cpu_seconds = cost_after_reset(server, path, body, idle_descriptors)
            rows.append({"request": path, "ends after, ms": f"{1000 * seconds:.0f}",
                         "CPU meanwhile, ms": f"{1000 * cpu_seconds:.0f}"})
            late += [path] if seconds > GRACE_SECONDS + step_seconds else []
        counted = server.metric("huffd_operations_total") - successes
        gone = sum(count for series, count in samples_of(get(server.port, "/metrics")).items()
                   if 'status="499"' in series)

    rig.report.table(rows)
    rig.report.promise(not late, "each ends within 100 ms, and a slow coder within one segment of "
                       f"{1000 * segment_seconds:.0f} ms more; late: {late}")
    rig.report.promise(counted == 0 and gone == len(cases),
                       f"none counts as a success, and all as 499: {gone:.0f}")


def cost_after_reset(server: Huffd, path: str, body: Content,
                     idle_descriptors: int) -> tuple[float, float]:
    """In seconds, and in seconds of CPU."""
    with Connection(server.port) as connection:
        connection.begin_post(path, body.size)
        connection.send(body.chunks())
        time.sleep(HEAD_START_SECONDS)
        connection.reset()
    reset, cpu_before = time.monotonic(), server.cpu_seconds()
    # Asking /metrics would take CPU.
    wait_until(lambda: server.descriptors() <= idle_descriptors, "socket and files are closed")
    return time.monotonic() - reset, server.cpu_seconds() - cpu_before
