"""A long run, to find leaks and rare wrong bytes."""

import itertools
import statistics
import time
from contextlib import closing

from loadtest.clients.transfers import advance, download, upload
from loadtest.clients.verification import Sample
from loadtest.clients.verifiers import Verifiers
from loadtest.programs.huffd import Huffd
from loadtest.programs.process import eventually, wait_until
from loadtest.programs.wrk import Wrk
from loadtest.rig import Rig
from loadtest.scenarios.load import mixed_requests, promise_no_error, show_load
from loadtest.sizes import MIB, size_text

TICK_SECONDS = 0.2
# Pools and the allocator hold on to a little more or less from one moment to the next.
NOISE_BYTES = 8 * MIB


def soak(rig: Rig) -> None:
    """Mixed load, round trips of up to 32 MiB in every format, and clients that vanish."""
    with Huffd() as server:
        # The one connection is the one that asks.
        wait_until(lambda: server.metric("huffd_connections") == 1, "huffd is idle")
        held_at_start = held_by(server)
        sample = Sample.prove(server.port, rig.inputs.prose.cut(24 * MIB))
        directions = itertools.cycle([upload, download])
        memory: list[int] = []
        with (Wrk(server.port, mixed_requests(rig, server.port), rig.soak_seconds, 32) as wrk,
              Verifiers(server.port, rig.inputs.assorted, 4, 32 * MIB) as verifiers):
            while wrk.is_running():
                with closing(next(directions)(server.port, sample, MIB)) as dropped:
                    advance(dropped, steps=1 + len(memory) % 20)
                time.sleep(TICK_SECONDS)
                memory.append(server.memory_bytes())
            load = wrk.wait()

        show_load(rig, [server], load, verifiers)
        quarters = medians_of_quarters(memory)
        print("Median memory in each quarter of the run:", ", ".join(map(size_text, quarters)))
        promise_no_error(rig, load, verifiers)
        rig.report.promise(quarters[3] - quarters[1] < NOISE_BYTES,
                           "memory does not grow from the second quarter to the last")
        rig.report.promise(
            eventually(lambda: held_by(server) == held_at_start),
            f"after {len(memory):,} dropped transfers, spools and descriptors are as at the start")


def held_by(server: Huffd) -> tuple[float, float]:
    return server.metric("huffd_spool_bytes"), server.metric("process_open_fds")


def medians_of_quarters(values: list[int]) -> list[float]:
    starts = [len(values) * quarter // 4 for quarter in range(5)]
    return [statistics.median(values[start:max(end, start + 1)])
            for start, end in itertools.pairwise(starts)]
