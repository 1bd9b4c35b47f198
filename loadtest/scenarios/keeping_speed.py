"""What archives cost, each time beside a peer in the same run."""

import os
import resource
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable
from contextlib import ExitStack
from datetime import datetime, timedelta, timezone
from functools import partial
from pathlib import Path
from urllib.parse import quote

from loadtest.clients.connection import Connection
from loadtest.measurement import Measurement
from loadtest.paths import BUILD, find_program, scratch
from loadtest.programs.process import wait_until
from loadtest.programs.wrk import Request, Wrk
from loadtest.report import Row, verdict
from loadtest.rig import Rig
from loadtest.scenarios.keeper import (
    SHOP, THREADS, batches, keeper, log_set, promise_composure, read, wait_until_sealed)
from loadtest.sizes import KIB, MIB

ROUNDS = 7
CROWD = 64
ROLL_TIME = timedelta(minutes=15)


def medians(pairs: list[tuple[float, float]]) -> tuple[float, float]:
    return statistics.median(own for own, _ in pairs), statistics.median(peer for _, peer in pairs)


def compare(label: str, ours: Callable[[], object], peer: Callable[[], object],
            target: float) -> Row:
    """Medians of runs that take turns."""
    def timed(work: Callable[[], object]) -> float:
        started = time.monotonic()
        work()
        return time.monotonic() - started

    own, other = medians([(timed(ours), timed(peer)) for _ in range(ROUNDS)])
    return {"search": label, "ms": f"{1000 * own:.1f}", "peer's ms": f"{1000 * other:.1f}",
            **verdict(own / other, target, own / other <= target)}


def sealing(rig: Rig) -> None:
    """huffd's CPU time for the log set in batches of 1 MiB, sealing included, beside zstd -9."""
    logs = log_set(rig)

    def send() -> None:
        with Connection(server.port) as connection:
            for name, text in logs.items():
                for batch in batches(text, MIB):
                    connection.append(f"/archives/{name}", batch)

    def children_seconds() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    pairs = []
    for _ in range(ROUNDS):
        before = children_seconds()
        with scratch() as folder, keeper(folder) as server:
            send()
            server.drain()
            wait_until_sealed(folder)
        between = children_seconds()
        for text in logs.values():
            subprocess.check_output([find_program("zstd"), "-9"], input=text)
        pairs.append((between - before, children_seconds() - between))
    own, peer = medians(pairs)
    size_bytes = sum(map(len, logs.values()))
    rig.report.table([{"huffd, ns a byte": f"{own / size_bytes * 1e9:.1f}",
                       "zstd -9": f"{peer / size_bytes * 1e9:.1f}",
                       **verdict(own / peer, 1, own <= peer)}])
    with scratch() as folder, keeper(folder, "--archive-roll-size", "2MiB") as server:
        promise_composure(rig, server, send)


def syncs_per_second(file: Path, body: bytes, seconds: int) -> float:
    with file.open("wb", buffering=0) as out:
        end, count = time.monotonic() + seconds, 0
        while time.monotonic() < end:
            out.write(body)
            os.fdatasync(out.fileno())
            count += 1
    return count / seconds


def appends(rig: Rig) -> None:
    """Appends of 1 KiB from 64 connections, beside one writer's fdatasync and /encode."""
    body = bytes(rig.inputs.records.cut(KIB - 1)) + b"\n"
    with scratch() as folder, keeper(folder / "archives") as server:
        def load(path: str) -> None:
            with Wrk(server.port, [Request(path, body, KIB)], rig.seconds, CROWD) as wrk:
                results[path] = wrk.wait()

        results: dict[str, Measurement] = {}
        syncs = syncs_per_second(folder / "plain", body, rig.seconds)
        load("/encode")
        promise_composure(rig, server, partial(load, SHOP), CROWD)
        stored = int(server.metric("huffd_archive_appends"))
    rig.report.table([result.row(path) for path, result in results.items()])
    ratio = results[SHOP].rate / min(10 * syncs, results["/encode"].rate / 4)
    rig.report.table([{"one writer's syncs/s": f"{syncs:,.0f}", **verdict(ratio, 1, ratio >= 1)}])
    rig.report.promise(results[SHOP].errors == 0 and stored >= results[SHOP].requests > 0,
                       "every append is stored")


def searches(rig: Rig) -> None:
    """Searches of eight times the log set, beside huff grep -r; then 64 at once, and one left."""
    text = b"".join(log_set(rig).values())
    with scratch() as folder:
        with keeper(folder) as server, Connection(server.port) as connection:
            connection.append(SHOP, text)
            server.drain()
        [file] = folder.rglob("*.huff")
        for copy in range(7):
            shutil.copy(file, file.with_stem(f"{file.stem[:-16]}{copy:016x}"))

        def grep(*arguments: str) -> bytes:
            command = [str(BUILD / "huff"), "grep", "-rha", f"--threads={THREADS}", *arguments]
            return subprocess.run([*command, str(folder / "shop")], stdout=subprocess.PIPE).stdout

        pattern = "[0-9]{3}ms|took [0-9]+"
        cases = {"a rare ID": ("contains=7f3c9a52", ["-F", "7f3c9a52"]),
                 "a common word": ("contains=error", ["-F", "error"]),
                 "a regex": (f"regex={quote(pattern)}", [pattern])}
        with keeper(folder) as server:
            rig.report.table([compare(label, partial(read, server.port, f"{SHOP}?{query}"),
                                      partial(grep, *arguments), 1.2)
                              for label, (query, arguments) in cases.items()])
            rig.report.promise(all(read(server.port, f"{SHOP}?{query}") == grep(*arguments)
                                   for query, arguments in cases.values()), "both find the same")

            def crowd() -> None:
                with ExitStack() as stack:
                    clients = [stack.enter_context(Connection(server.port)) for _ in range(CROWD)]
                    for client in clients:
                        client.begin_get(SHOP + "?tail=300000&count=true")
                    for client in clients:
                        client.reply().read()

            promise_composure(rig, server, crowd, CROWD)
            with Connection(server.port) as connection:
                connection.begin_get(f"{SHOP}?regex={quote('[a-z].{20}[0-9]$')}&count=true")
                time.sleep(0.1)
                connection.reset()
            left = time.monotonic()
            wait_until(lambda: server.metric("huffd_requests_in_flight") == 0, "it has ended")
            rig.report.promise(
                server.metric('huffd_requests_total{route="/archives",status="499"') == 1,
                f"a search whose client has left stops: {1000 * (time.monotonic() - left):.0f} ms")


def history(rig: Rig) -> None:
    """tail=100 and since=15m in an archive of 50,000 files, beside one of 500."""
    data = subprocess.check_output([BUILD / "huff", "-6"],
                                   input=next(batches(bytes(rig.inputs.records), 8 * KIB)))
    now = datetime.now(timezone.utc)
    with scratch() as folder:
        for count in (500, 50_000):
            for age in range(1, count + 1):
                first = now - age * ROLL_TIME
                last = min(first + ROLL_TIME, first.replace(hour=23, minute=59, second=59))
                day = folder / str(count) / f"{first:%Y-%m-%d}"
                day.mkdir(parents=True, exist_ok=True)
                times = (f"{moment:%Y%m%dT%H%M%S.%fZ}" for moment in (first, max(first, last)))
                (day / f"{'-'.join(times)}-{age:016x}.huff").write_bytes(data)

        with keeper(folder) as server, Connection(server.port) as connection:
            def ask(count: int, query: str) -> list[bytes]:
                return [connection.get(f"/archives/{count}?{query}").read() for _ in range(20)]

            queries = ("tail=100", "since=15m")
            rig.report.table([compare(f"20 times {query}", partial(ask, 50_000, query),
                                      partial(ask, 500, query), 2) for query in queries])
            rig.report.promise(all(ask(50_000, query) == ask(500, query) != 20 * [b""]
                                   for query in queries), "both give the same lines")
            promise_composure(rig, server, lambda: rig.report.promise(
                b'"files":50000' in read(server.port, "/archives"), "the list counts every file"))
