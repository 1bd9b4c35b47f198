"""Single streams far larger than the memory that huffd may use."""

import itertools
import json
import time
from collections.abc import Sequence

from loadtest.clients.connection import Connection, Refusal
from loadtest.clients.verification import RoundTripper
from loadtest.content import Content
from loadtest.programs.huffd import Huffd
from loadtest.report import Row
from loadtest.rig import Rig
from loadtest.sizes import GIB, MIB, size_text

MEMORY_LIMIT_BYTES_BY_LEVEL = {0: 64 * MIB, 1: 64 * MIB, 3: 96 * MIB, 9: 192 * MIB}


def growth(rig: Rig) -> None:
    """How time and memory grow from 100 MiB to 1 GiB."""
    round_trips(rig, rig.inputs.prose, ["native", "postorder"], [100 * MIB, GIB])


def levels(rig: Rig) -> None:
    """1 GiB round trips of JSON lines on one thread, at levels 0, 1, 3 and 9."""
    round_trips(rig, rig.inputs.records, ["native"], [GIB], [0, 1, 3, 9], ["--threads", "1"])


def huge(rig: Rig) -> None:
    """5 GiB round trips in native, gzip, postorder and preorder."""
    round_trips(rig, rig.inputs.prose, ["native", "gzip", "postorder", "preorder"], [5 * GIB])


def overflow(rig: Rig) -> None:
    """2^32 of one symbol, which is one more than the counts format can state."""
    with Huffd() as server, Connection(server.port) as connection:
        try:
            connection.post("/encode?format=counts", Content.of(b"x").cut(2**32))
            answer = "200"
        except Refusal as refusal:
            answer = f"{refusal.status} {json.loads(refusal.body)['code']}"
    rig.report.promise(answer == "413 too_large", f"it is refused as too large: {answer}")


def round_trips(rig: Rig, source: Content, formats: Sequence[str], sizes_bytes: Sequence[int],
                at_levels: Sequence[int] = (3,), flags: Sequence[str] = ()) -> None:
    """Each on a server of its own. A wrong byte raises."""
    rows: list[Row] = []
    peaks: dict[int, int] = {}
    for format_name, size_bytes, level in itertools.product(formats, sizes_bytes, at_levels):
        content = source.cut(size_bytes)
        with Huffd("--level", level, *flags) as server, RoundTripper(server.port) as tripper:
            started = time.monotonic()
            encoded = tripper.encode(content, format_name)
            replied = time.monotonic()
            tripper.decode(encoded, content, format_name)
            ended = time.monotonic()
            peaks[level] = max(peaks.get(level, 0), server.peak_memory_bytes())
            rows.append({"format": format_name, "--level": level, "size": size_text(size_bytes),
                         "until /encode replies, s": f"{replied - started:.2f}",
                         "round trip, s": f"{ended - started:.2f}",
                         "MB/s": f"{size_bytes / (ended - started) / 1e6:,.0f}",
                         "huffd's CPU, s": f"{server.cpu_seconds():.2f}",
                         "peak memory": size_text(server.peak_memory_bytes())})
    rig.report.table(rows)
    for level, peak_bytes in peaks.items():
        limit_bytes = MEMORY_LIMIT_BYTES_BY_LEVEL[level]
        rig.report.promise(peak_bytes < limit_bytes, f"every byte comes back at level {level}, "
                           f"with huffd under {size_text(limit_bytes)}: {size_text(peak_bytes)}")
