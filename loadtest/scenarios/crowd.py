"""More uploads at once than memory can hold."""

import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from loadtest.clients.connection import FAILURES, TIMEOUT_SECONDS, Connection, Refusal
from loadtest.clients.verification import Sample, WrongBytes, verify
from loadtest.content import Content
from loadtest.programs.huffd import Huffd
from loadtest.report import Row
from loadtest.rig import Rig
from loadtest.scenarios.load import sized_memory_bytes
from loadtest.sizes import KIB, MIB, size_text

CLIENTS = 200
MEMORY_BUDGET_BYTES = 256 * MIB
MEMORY_LIMIT_BYTES = MEMORY_BUDGET_BYTES + 128 * MIB
SERVED = "correct 200"
TURNED_AWAY = "503 with Retry-After"


def crowd(rig: Rig) -> None:
    """200 clients upload 50 MiB each at once, with a disk budget that fits all, then few."""
    rows: list[Row] = []
    promises = []
    for disk_budget, expected in [("20GiB", {SERVED}), ("1GiB", {SERVED, TURNED_AWAY})]:
        with Huffd("--spool-memory", str(MEMORY_BUDGET_BYTES),
                   "--spool-disk", disk_budget) as server:
            sample = Sample.prove(server.port, rig.inputs.prose.cut(50 * MIB))
            started = time.monotonic()
            outcomes = upload_together(server.port, sample)
            seconds = time.monotonic() - started
            peak_bytes = server.peak_memory_bytes()
        rows.append({"--spool-disk": disk_budget, SERVED: outcomes[SERVED],
                     TURNED_AWAY: outcomes[TURNED_AWAY],
                     "errors": CLIENTS - outcomes[SERVED] - outcomes[TURNED_AWAY],
                     "seconds": f"{seconds:.1f}", "peak memory": size_text(peak_bytes)})
        promises += [
            (set(outcomes) == expected, f"with {disk_budget}, each gets a "
             f"{' or a '.join(sorted(expected))}: {dict(outcomes)}"),
            (peak_bytes < MEMORY_LIMIT_BYTES,
             f"with {disk_budget}, memory stays under its budget plus 128 MiB")]

    rig.report.table(rows)
    for kept, text in promises:
        rig.report.promise(kept, text)


def searchers(rig: Rig) -> None:
    """200 uploads at once with a small memory budget: levels 3 and 9, and large zstd windows."""
    budget_bytes, threads = 32 * MIB, 2
    limit_bytes = sized_memory_bytes(budget_bytes, threads, CLIENTS)
    cases = {"/encode?level=3": rig.inputs.records.cut(5 * MIB),
             "/encode?level=9": rig.inputs.records.cut(9 * MIB),
             "/encode?from=zstd": zstd_with_large_window(16 * MIB)}
    for path, body in cases.items():
        # The first clients fall silent until the last have come as far.
        with Huffd("--threads", threads, "--spool-memory", budget_bytes,
                   "--io-timeout", f"{TIMEOUT_SECONDS}s") as server:
            with Connection(server.port) as connection:
                sample = Sample(body, Content.of(connection.post(path, body).read()))
            outcomes = upload_together(server.port, sample, path)
            peak_bytes = server.peak_memory_bytes()
        rig.report.promise(set(outcomes) == {SERVED},
                           f"each {path} gets a {SERVED}: {dict(outcomes)}")
        rig.report.promise(peak_bytes < limit_bytes, "memory stays within the sizing table's "
                           f"{size_text(limit_bytes)}: {size_text(peak_bytes)}")


def zstd_with_large_window(size_bytes: int) -> Content:
    """A frame (RFC 8878) with a window of 128 MiB and no size, whose blocks are runs of "x"."""
    header = b"\x28\xb5\x2f\xfd\x00" + bytes([(27 - 10) << 3])
    run = (128 * KIB << 3 | 0b010).to_bytes(3, "little") + b"x"
    empty_last_block = b"\x01\x00\x00"
    return Content.of(header + run * (size_bytes // (128 * KIB)) + empty_last_block)


def upload_together(port: int, sample: Sample, path: str = "/encode") -> Counter[str]:
    """Each client holds back its last byte until all have come as far."""
    all_but_last = sample.original.cut(sample.original.size - 1)
    last = sample.original.cut(1, skip=all_but_last.size)
    barrier = Barrier(CLIENTS, timeout=TIMEOUT_SECONDS)

    def client(_: int) -> str:
        try:
            with Connection(port) as connection:
                try:
                    connection.begin_post(path, sample.original.size)
                    connection.send(all_but_last.chunks())
                finally:
                    barrier.wait()
                connection.send(last.chunks())
                verify(connection.reply(), sample.encoded)
        except (WrongBytes, *FAILURES) as error:
            is_polite = isinstance(error, Refusal) and error.status == 503 and error.retry_after
            return TURNED_AWAY if is_polite else repr(error)
        return SERVED

    with ThreadPoolExecutor(CLIENTS) as threads:
        return Counter(threads.map(client, range(CLIENTS)))
