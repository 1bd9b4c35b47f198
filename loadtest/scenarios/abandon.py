"""How soon work ends once its client has gone."""

import gzip
import struct
import time

from loadtest.clients.connection import Connection
from loadtest.content import Content
from loadtest.programs.huffd import Huffd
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
        started = time.monotonic()
        connection.post("/encode?level=9", prose.cut(SEGMENT_BYTES)).read()
        segment_seconds = time.monotonic() - started
        successes = server.metric("huffd_operations_total")

        packed = Content.of(gzip.compress(bytes(prose.cut(3 * SEGMENT_BYTES)), 1))
        cases = [("/decode", zeros, 0),
                 ("/decode?format=counts", Content.of(b"x" + struct.pack("<I", GIB) + b"x"), 0),
                 ("/encode?from=native&format=gzip", zeros, 0),
                 ("/encode?from=gzip&level=9", packed, segment_seconds),
                 ("/encode?level=9", prose.cut(4 * SEGMENT_BYTES), segment_seconds),
                 ("/stats?level=9", prose.cut(2 * SEGMENT_BYTES), segment_seconds),
                 ("/encode?format=zstd&level=19", prose.cut(2 * MIB), segment_seconds),
                 ("/encode?format=brotli&level=11", prose.cut(MIB), segment_seconds)]
        for path, body, step_seconds in cases:
            seconds = seconds_to_end(server, path, body)
            rows.append({"request": path, "ends after, ms": f"{1000 * seconds:.0f}"})
            late += [path] if seconds > GRACE_SECONDS + step_seconds else []
        counted = server.metric("huffd_operations_total") - successes

    rig.report.table(rows)
    rig.report.promise(not late, "each ends within 100 ms, and a slow coder within one segment of "
                       f"{1000 * segment_seconds:.0f} ms more; late: {late}")
    rig.report.promise(counted == 0, "none counts as a success")


def seconds_to_end(server: Huffd, path: str, body: Content) -> float:
    with Connection(server.port) as connection:
        connection.begin_post(path, body.size)
        connection.send(body.chunks())
        time.sleep(HEAD_START_SECONDS)
        connection.reset()
    reset = time.monotonic()
    wait_until(lambda: server.metric("huffd_requests_in_flight") == 0
               and server.metric("huffd_spool_bytes") == 0, "the work has ended")
    return time.monotonic() - reset
