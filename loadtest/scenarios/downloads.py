"""Slow downloads through HAProxy, with the configuration in deploy/ and its timeouts."""

import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from loadtest.clients.transfers import Transfer, advance, download, fails, pace
from loadtest.clients.verification import Sample
from loadtest.programs.haproxy import fleet
from loadtest.programs.huffd import Huffd
from loadtest.rig import Rig
from loadtest.sizes import KIB, MIB

RATES = (8 * KIB, 32 * KIB)
CHUNK_BYTES = 2 * KIB
# Longer than both huffd's --io-timeout and HAProxy's `timeout client`.
TRICKLE_SECONDS = 70
# Longer than the drain delay, and within the drain timeout.
DRAINED_SECONDS = 20


def downloads(rig: Rig) -> None:
    """40 MiB replies read at 8 and 32 KiB/s through HAProxy, beside a reader that stops."""
    with fleet() as balancer, ThreadPoolExecutor(len(RATES)) as threads:
        sample = Sample.prove(balancer.port, rig.inputs.prose.cut(40 * MIB))
        stopped = download(balancer.port, sample, CHUNK_BYTES)
        advance(stopped)

        def is_cut(rate: int) -> bool:
            # The buffers on the way hide a cut for minutes, so the rest is read at full speed.
            transfer = download(balancer.port, sample, CHUNK_BYTES)
            return fails(pace(transfer, rate / CHUNK_BYTES, TRICKLE_SECONDS))

        for rate, was_cut in zip(RATES, threads.map(is_cut, RATES)):
            rig.report.promise(not was_cut, f"after {TRICKLE_SECONDS} s at {rate // KIB} KiB/s, "
                               "the download ends right")
        held = sum(replica.metric("huffd_requests_in_flight") for replica in balancer.replicas)
        rig.report.promise(held == 0 and fails(stopped), "the reader that stops is dropped")


def handover(rig: Rig) -> None:
    """A rolling restart behind HAProxy, during downloads at 8 and 32 KiB/s."""
    with fleet() as balancer, ThreadPoolExecutor(2 * len(RATES)) as threads:
        samples = {rate: Sample.prove(balancer.port, rig.inputs.prose.cut(rate * DRAINED_SECONDS))
                   for rate in RATES}
        for replica in balancer.replicas:
            transfers: list[Transfer] = []
            for rate in RATES:
                # Two in a row, so that each replica gets one.
                for _ in balancer.replicas:
                    transfer = download(balancer.port, samples[rate], CHUNK_BYTES)
                    advance(transfer)
                    transfers.append(pace(transfer, rate / CHUNK_BYTES))
            outcomes = threads.map(fails, transfers)
            started = time.monotonic()
            exit_code = replica.drain()
            seconds, left_bytes = time.monotonic() - started, unsent_bytes(replica)
            replica.start()
            balancer.wait_until_seen(replica, "UP")
            rig.report.promise(exit_code == 0 and left_bytes == 0,
                               f"{replica.name} exits with 0, after {seconds:.0f} s, and leaves "
                               f"nothing in the kernel: {left_bytes} bytes")
            rig.report.promise(not any(outcomes), f"all {len(transfers)} downloads end right")


def unsent_bytes(server: Huffd) -> int:
    """What the sockets on its port have yet to deliver. The end of a container discards that."""
    rows = (line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:])
    queues = (int(row[4].split(":")[0], 16) for row in rows
              if row[1].endswith(f":{server.port:04X}"))
    # The end of a stream counts as one byte.
    return sum(max(queue - 1, 0) for queue in queues)
